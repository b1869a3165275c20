#pragma once

#include <span>

#include "snakepit/bots/search/one_way.hpp"

namespace snakepit {

// Judges how well placed a snake in the one-way streets is for the apples to come.
class StreetOutlook {
 public:
  // The streets must outlive it.
  StreetOutlook(const OneWay& streets, Size size);

  // In moves. `body` is the one that the streets hold, from the tail, and `now` is its head's time.
  double cost(std::span<const int> body, int now);

 private:
  struct Arrival {
    // 0 until the cell is reached.
    int next_move = 0;
    // When the last clash on the way here will have cleared.
    int clear_at = 0;
    // The moves that were spent in waiting for the tail.
    int waited = 0;
  };

  bool is_free(int cell) const { return streets_.visited_at(cell) < tail_time_; }
  void step_on_from(int cell, int move);
  void enter_after_waiting(int cell, int move);
  void reach(int cell, Arrival arrival);

  const OneWay& streets_;
  Size size_;
  double future_weight_;
  double join_worth_;
  int longest_detour_;
  // The flood under way.
  int tail_time_ = 0;
  std::vector<Arrival> arrivals_;
  std::vector<int> queue_;
  int reached_ = 0;
  struct {
    int cells_left;
    long moves;
    long waits;
    int joins;
  } free_{};
};

}  // namespace snakepit
