// Section 4.1 of "Mathematical Approach to an Optimal Algorithmic Snake Game Agent".
#include "snakepit/bots/planners/chaser.hpp"

namespace snakepit {

PlannerKind bfs_kind() {
  return {.name = "bfs",
          .summary = "Takes the shortest path around its body, and goes straight if there is none",
          .make = construct<Chaser<&PathFinder::breadth_first>>};
}

}  // namespace snakepit
