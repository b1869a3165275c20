#pragma once

#include <optional>

#include "snakepit/protocol/messages/timing.hpp"
#include "snakepit/server/runtime/clock.hpp"

namespace snakepit {

// When each tick ends. Keeps to an absolute schedule, but never at the players' cost.
class TickSchedule {
 public:
  explicit TickSchedule(Timing timing) : timing_(timing) {}

  void open(int tick, TimePoint now);
  // Ends tick 0 at this time, from which the schedule then runs.
  void begin_at(TimePoint begin);

  // The tick waits for a player, so its lateness says nothing about the referee.
  void hold() { on_schedule_ = false; }

  // Once this has passed, the tick ends as soon as no player is waited for.
  TimePoint deadline() const { return deadline_; }
  // Empty for a tick that has no place in a schedule.
  std::optional<Duration> lateness(TimePoint now) const;
  // For a player that is asked now, after tick 0.
  TimePoint deadline_from(TimePoint now) const;

 private:
  Timing timing_;
  TimePoint scheduled_;
  TimePoint deadline_;
  bool on_schedule_ = false;
};

}  // namespace snakepit
