#pragma once

#include <string>
#include <vector>

#include "snakepit/protocol/messages/json.hpp"
#include "snakepit/server/runtime/clock.hpp"

namespace snakepit {

struct LogLine {
  int tick = 0;
  std::string text;
};

// How long a bot took over each of its latest moves.
struct MoveTimes {
  static constexpr int least_kept = 10'000;

  void add(Duration time);

  int first_tick = 0;
  std::vector<int> microseconds;
};

// What only a bot's author and the operator may see of its game.
struct SeatLog {
  int player = 0;
  // The entrant whose bot it is, if it is one's.
  std::string author;
  std::vector<LogLine> output;
  MoveTimes times;
};

// Without the author.
Json as_json(const SeatLog& log);

}  // namespace snakepit
