// Section IV of Chustz, "Safe and Efficient Multi-Stage Closed-Loop Planning for Snake Game".
#include "snakepit/bots/planners/chaser.hpp"

namespace snakepit {

PlannerKind astar_kind() {
  return {.name = "astar",
          .summary = "Takes the shortest path by plain A*, and sooner or later traps itself",
          .make = construct<Chaser<&PathFinder::a_star>>};
}

}  // namespace snakepit
