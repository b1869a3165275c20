#pragma once

#include <algorithm>

#include "snakepit/server/runtime/clock.hpp"

namespace snakepit {

// The time that a bot took over its moves.
struct Effort {
  Duration total{0};
  Duration longest{0};

  void add(Duration move) {
    total += move;
    longest = std::max(longest, move);
  }
};

}  // namespace snakepit
