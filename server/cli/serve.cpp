#include <iostream>

#include "snakepit/server/cli/commands.hpp"

namespace snakepit {

int run_serve(const ServiceSettings& settings) {
  Service service(settings);
  const std::string url = service.listen();
  std::cout << "Snakepit is at " << url << '\n' << std::flush;
  service.run();
  return exit_done;
}

}  // namespace snakepit
