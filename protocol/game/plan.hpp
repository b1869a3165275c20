#pragma once

#include <string>
#include <vector>

#include "snakepit/protocol/game/geometry.hpp"

namespace snakepit {

// What a planner means to do, for the viewer.
struct Plan {
  std::vector<Cell> path;
  std::vector<Cell> cycle;
  std::string stage;
};

}  // namespace snakepit
