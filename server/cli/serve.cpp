#include <iostream>

#include "snakepit/server/cli/commands.hpp"
#include "snakepit/server/store/tokens.hpp"

namespace snakepit {

int run_serve(ServiceSettings settings) {
  settings.exit_code_if_stuck = exit_done;
  Service service(settings);
  const std::string url = service.listen();
  std::string news = "Snakepit is at " + url + '\n';
  Database database = service.arena().store->open_directly();
  if (settings.arena.operator_token.empty() && !operator_hash(database)) {
    database.transact([&] {
      news += "Operator token (shown only this once): " + issue_operator_token(database) + '\n';
    });
  }
  std::cout << news << std::flush;
  service.arena().tournaments.resume_unfinished(database);
  service.run();
  return service.interrupted() ? exit_done : exit_failed;
}

}  // namespace snakepit
