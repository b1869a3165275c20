#include <iostream>

#include <fmt/format.h>

#include "snakepit/protocol/messages/map_list.hpp"
#include "snakepit/server/cli/commands.hpp"

namespace snakepit {

int run_maps(bool json) {
  if (json) {
    std::cout << maps_json() << '\n';
    return exit_done;
  }
  for (const BuiltInMap& map : built_in_maps()) {
    std::cout << fmt::format("{} ({}): {}\n", map.name, fmt::join(rulesets_of(map), ", "),
                             map.summary);
    if (!map.picture.empty() || map.change != nullptr)
      std::cout << fmt::format("  {}\n", fmt::join(preview_of(map), "\n  "));
    std::cout << '\n';
  }
  std::cout << "Choose one with --map NAME, or draw your own in a file and give its path.\n";
  return exit_done;
}

}  // namespace snakepit
