#include <iostream>

#include <fmt/format.h>

#include "snakepit/bots/planners/catalogue.hpp"
#include "snakepit/bots/planners/planner_kind.hpp"
#include "snakepit/server/cli/commands.hpp"
#include "snakepit/server/report/table.hpp"

namespace snakepit {

int run_bots(bool json) {
  if (json) {
    std::cout << planners_json() << '\n';
    return exit_done;
  }
  Table rows{{"Planner", "Rules", "Method and options"}};
  for (const PlannerKind& kind : all_planners()) {
    std::vector<std::string_view> rules(kind.rulesets.size());
    std::ranges::transform(kind.rulesets, rules.begin(), &Ruleset::name);
    rows.push_back({std::string(kind.name), fmt::format("{}", fmt::join(rules, ", ")),
                    std::string(kind.summary)});
    for (const PlannerOption& option : kind.options) {
      rows.push_back({"", "",
                      fmt::format("  {}={}: {} ({})", option.name, option.default_value,
                                  option.help, option.accepts())});
    }
  }
  std::cout << format_table(rows, "lll") << "\nGive options after a colon: shortcut:buffer=4\n";
  return exit_done;
}

}  // namespace snakepit
