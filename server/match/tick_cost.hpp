#pragma once

#include "snakepit/server/runtime/clock.hpp"

namespace snakepit {

// What a tick at fixed pace has cost the referee lately, and so how many it has room for.
class TickCost {
 public:
  // For a tick that was played, and the next turns sent.
  void add_tick(TimePoint began, TimePoint ended) { add(1, began, ended); }
  // In a burst of new matches, their starts are all that there is to measure.
  void add_start(TimePoint began, TimePoint ended) { add(ticks_in_a_start, began, ended); }

  // In ticks a second.
  long capacity() const;

 private:
  static constexpr double ticks_in_a_start = 2;

  void add(double ticks, TimePoint began, TimePoint ended);

  // Both halve every second.
  double ticks_ = 0;
  double seconds_ = 0;
  TimePoint halved_at_;
};

}  // namespace snakepit
