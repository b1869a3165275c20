#pragma once

#include <map>
#include <unordered_map>

#include "snakepit/server/match/tick_cost.hpp"
#include "snakepit/server/runtime/limits.hpp"

namespace snakepit {

// What the matches at fixed pace share: the referee's time. It spreads their ticks evenly, since
// matches that start together would otherwise wait for each other on every tick, and it notices
// when they run late all the same.
class Timetable {
 public:
  explicit Timetable(const Limits& limits) : limits_(limits) {}

  // When a schedule with this period should begin: now, unless this millisecond of the period is
  // crowded. It is less than one period away.
  TimePoint book(std::chrono::milliseconds period, TimePoint now);
  void cancel(std::chrono::milliseconds period, TimePoint begin);

  void tick_played(Duration lateness, long messages, TimePoint now);
  // Whether most ticks of the last second passed --max-lateness-ms. A few ticks, or one stall, say
  // nothing about capacity.
  bool is_overloaded(TimePoint now) const { return now < overloaded_until_; }
  // Whether ticks take so much of a core that the referee cannot share it.
  bool is_busy(TimePoint now) const { return now < busy_until_; }

  TickCost tick_cost;

 private:
  struct Bookings {
    long total = 0;
    std::unordered_map<long, long> by_millisecond;
  };

  const Limits& limits_;
  std::map<std::chrono::milliseconds, Bookings> by_period_;

  TimePoint counting_since_;
  int ticks_ = 0;
  long messages_ = 0;
  int late_ticks_ = 0;
  TimePoint overloaded_until_;
  TimePoint busy_until_;
};

}  // namespace snakepit
