#pragma once

#include <bit>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <string_view>
#include <vector>

#include "snakepit/protocol/game/geometry.hpp"

namespace snakepit {

enum class EndReason : std::uint8_t {
  filled,
  survived,
  wall,
  self,
  body,
  head,
  hazard,
  timeout,
  forfeit,
  aborted,
};

inline constexpr std::array<std::string_view, 10> end_reason_names{
    "filled", "survived", "wall",    "self",    "body",
    "head",   "hazard",   "timeout", "forfeit", "aborted"};

constexpr std::string_view name_of(EndReason reason) {
  return end_reason_names[static_cast<std::size_t>(reason)];
}

// A snake's cells, head first, in a ring that never allocates after it is made.
class Body {
 public:
  explicit Body(int capacity)
      : ring_(std::bit_ceil(static_cast<std::size_t>(capacity))), mask_(ring_.size() - 1) {}

  int length() const { return static_cast<int>(end_ - first_); }
  Cell operator[](int from_head) const { return ring_[(first_ + from_head) & mask_]; }
  Cell head() const { return head_; }
  Cell tail() const { return ring_[(end_ - 1) & mask_]; }

  std::vector<Cell> cells() const {
    std::vector<Cell> all(length());
    for (int i = 0; i < length(); ++i) all[i] = (*this)[i];
    return all;
  }

  void push_head(Cell cell) { ring_[--first_ & mask_] = head_ = cell; }
  void push_tail(Cell cell) {
    if (length() == 0) head_ = cell;
    ring_[end_++ & mask_] = cell;
  }
  void pop_tail() { --end_; }
  void pop_head() { head_ = ring_[++first_ & mask_]; }

 private:
  std::vector<Cell> ring_;
  std::size_t mask_;
  std::size_t first_ = 0;
  std::size_t end_ = 0;
  // A copy, since every move begins by reading it.
  Cell head_;
};

struct Snake {
  int player = 0;
  Body body;
  Direction heading = Direction::down;
  int score = 0;
  int eaten = 0;
  int moves = 0;
  // How many more moves it may make without eating. Empty while no clock runs.
  std::optional<int> moves_left;
  std::optional<EndReason> ended;
  int ended_at_tick = 0;
  // For how many more moves its tail stays put, in classic.
  int growing = 0;

  bool alive() const { return !ended; }
  Cell head() const { return body.head(); }
  Cell tail() const { return body.tail(); }
  int length() const { return body.length(); }
};

}  // namespace snakepit
