#pragma once

#include <string>
#include <vector>

#include "snakepit/protocol/game/geometry.hpp"

namespace snakepit {

// What a bot chose to show along with a move.
struct Thinking {
  std::string note;
  std::vector<Cell> path;
  // A shout, which is meant for rivals too.
  bool aloud = false;

  bool empty() const { return note.empty() && path.empty(); }
  bool operator==(const Thinking&) const = default;
};

}  // namespace snakepit
