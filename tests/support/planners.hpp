#pragma once

#include <string>

#include "snakepit/bots/planners/planner_kind.hpp"

namespace snakepit::test {

// The planner's name, with little effort if it has that option, to keep suites of many games quick.
inline std::string quick_form_of(const PlannerKind& kind) {
  const bool has_effort = std::ranges::count(kind.options, "effort", &PlannerOption::name) > 0;
  return std::string(kind.name) + (has_effort ? ":effort=20" : "");
}

}  // namespace snakepit::test
