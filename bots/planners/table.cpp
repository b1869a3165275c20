#include "snakepit/bots/planners/planner_kind.hpp"

// A row names the function, in the planner's own file, that describes it.
#define SNAKEPIT_PLANNERS(ROW) \
  ROW(hamilton_kind)           \
  ROW(bfs_kind)                \
  ROW(hybrid_kind)             \
  ROW(perturbed_kind)          \
  ROW(shortcut_kind)           \
  ROW(astar_kind)              \
  ROW(predictive_kind)         \
  ROW(closed_loop_kind)        \
  ROW(exact_kind)              \
  ROW(repair_kind)             \
  ROW(spacefill_kind)          \
  ROW(marathon_kind)           \
  ROW(sprint_kind)             \
  ROW(hunter_kind)             \
  ROW(cautious_kind)           \
  ROW(random_kind)

namespace snakepit {

#define SNAKEPIT_DECLARE(describe) PlannerKind describe();
SNAKEPIT_PLANNERS(SNAKEPIT_DECLARE)

const std::vector<PlannerKind>& all_planners() {
#define SNAKEPIT_CALL(describe) describe(),
  static const std::vector<PlannerKind> table{SNAKEPIT_PLANNERS(SNAKEPIT_CALL)};
  return table;
}

}  // namespace snakepit
