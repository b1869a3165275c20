#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace snakepit {

// What the bots of a match wrote to stderr, and what went wrong with them. Each has its own share.
class MatchLog {
 public:
  MatchLog(std::size_t players, int bytes_each) : bytes_left_(players, bytes_each) {}

  void add(int player, std::string_view name, int tick, std::string_view line);
  // Safe to print.
  const std::string& text() const { return text_; }

 private:
  std::vector<long> bytes_left_;
  std::string text_;
};

}  // namespace snakepit
