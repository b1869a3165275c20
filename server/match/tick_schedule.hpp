#pragma once

#include <optional>

#include "snakepit/protocol/messages/timing.hpp"
#include "snakepit/server/runtime/clock.hpp"

namespace snakepit {

// How long tick 0 waits for every player's first move.
inline constexpr std::chrono::seconds first_move_wait{5};

// When each tick ends. Keeps to an absolute schedule, but never at the players' cost.
class TickSchedule {
 public:
  explicit TickSchedule(Timing timing) : timing_(timing) {}

  void open(int tick, TimePoint now);
  // Ends tick 0 at this time, from which the schedule then runs.
  void begin_at(TimePoint begin);

  // Whether the tick's time is up while somebody has yet to answer. If the server comes to this
  // late, answers may lie unread, or the whole machine stood still; so the tick is first extended,
  // once, by the time that was lost.
  bool expired(TimePoint now);

  // For a player that this machine kept from running.
  void extend_to(TimePoint deadline) { deadline_ = deadline; }

  // Whether the tick may end as soon as everybody has answered.
  bool ends_early() const { return ends_early_; }
  TimePoint deadline() const { return deadline_; }
  // Empty for a tick that has no place in a schedule.
  std::optional<Duration> lateness(TimePoint now) const;
  // What a player is told that it has.
  std::chrono::milliseconds time_left(TimePoint now) const;

 private:
  Timing timing_;
  TimePoint scheduled_;
  TimePoint deadline_;
  bool ends_early_ = true;
  bool on_schedule_ = false;
  bool extended_ = false;
};

}  // namespace snakepit
