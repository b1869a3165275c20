#include "snakepit/bots/planners/catalogue.hpp"

#include <nlohmann/json.hpp>

#include "snakepit/bots/planners/planner_kind.hpp"
#include "snakepit/protocol/messages/json.hpp"

namespace snakepit {

std::string planners_json() {
  Json planners;
  for (const PlannerKind& kind : all_planners()) {
    Json& planner = planners.emplace_back(
        Json{{"name", kind.name}, {"summary", kind.summary}, {"options", Json::array()}});
    for (const Ruleset* ruleset : kind.rulesets) planner["rules"].push_back(ruleset->name);
    for (const PlannerOption& option : kind.options) {
      planner["options"].push_back({{"name", option.name},
                                    {"default", option.default_value},
                                    {"accepts", option.accepts()},
                                    {"help", option.help}});
    }
  }
  return dump_json(planners);
}

}  // namespace snakepit
