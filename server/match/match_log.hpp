#pragma once

#include <deque>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "snakepit/server/match/seat_log.hpp"

namespace snakepit {

// What the bots of a match wrote to stderr, and what went wrong with them. Each has its own share.
// Of a bot that writes more, the beginning and the end are kept.
class MatchLog {
 public:
  MatchLog(std::size_t players, int bytes_each) : shares_(players), bytes_each_(bytes_each) {}

  void add(int player, std::string_view name, int tick, std::string_view line);
  // Safe to print.
  std::string text() const;
  std::vector<LogLine> lines_of(int player) const;

 private:
  struct Line {
    long number = 0;
    int tick = 0;
    // It begins with a label, which has the name and the tick.
    std::string text;
    std::size_t label_bytes = 0;
  };
  struct Share {
    std::vector<Line> beginning;
    // Made when it is needed, since an empty deque takes memory.
    std::optional<std::deque<Line>> end;
    long bytes = 0;
    long lines_left_out = 0;
    // Where they were, with the start of a line that says so.
    Line gap;
  };

  static std::vector<Line> kept_lines(const Share& share);

  std::vector<Share> shares_;
  long bytes_each_;
  long lines_ = 0;
};

}  // namespace snakepit
