#pragma once

#include <chrono>

namespace snakepit {

// For a match that only tries a bot out. It ends as soon as one of these is reached.
struct ShortGame {
  int ticks = 0;
  // These two are those of any one seat.
  int late_moves = 0;
  std::chrono::milliseconds thinking{0};
};

// The kind of such a match. Nobody else is told of it.
inline constexpr const char* check_kind = "check";

}  // namespace snakepit
