#pragma once

#include <string>
#include <vector>

#include "snakepit/protocol/game/geometry.hpp"

namespace snakepit {

// What a bot chose to show along with a move.
struct Thinking {
  std::string note;
  std::vector<Cell> path;

  bool empty() const { return note.empty() && path.empty(); }
  bool operator==(const Thinking&) const = default;
};

}  // namespace snakepit
