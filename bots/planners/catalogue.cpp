#include "snakepit/bots/planners/catalogue.hpp"

#include "snakepit/bots/planners/planner_kind.hpp"
#include "snakepit/protocol/messages/game_json.hpp"

namespace snakepit {

std::string planners_json() {
  JsonText out;
  append_list(out, all_planners(), [&](const PlannerKind& kind) {
    fmt::format_to(fmt::appender(out), R"({{"name":"{}","summary":{},"rules":)", kind.name,
                   json_string(kind.summary));
    append_list(out, kind.rulesets,
                [&](const Ruleset* ruleset) { append(out, json_string(ruleset->name)); });
    append(out, R"(,"options":)");
    append_list(out, kind.options, [&](const PlannerOption& option) {
      fmt::format_to(fmt::appender(out),
                     R"({{"name":"{}","default":"{}","accepts":"{}","help":{}}})", option.name,
                     option.default_value, option.accepts(), json_string(option.help));
    });
    out.push_back('}');
  });
  return fmt::to_string(out);
}

}  // namespace snakepit
