#include "snakepit/server/match/tick_schedule.hpp"

#include <algorithm>

namespace snakepit {

void TickSchedule::open(int tick, TimePoint now) {
  const Duration period = timing_.tick;
  on_schedule_ = tick > 0 && timing_.pace == Pace::fixed;
  if (!on_schedule_) {
    deadline_ = now;
    return;
  }
  // The schedule starts afresh if it has not been begun, or the last tick ended ahead of it.
  if (scheduled_ == TimePoint{} || now < scheduled_) scheduled_ = now;
  // After a stall, whole ticks are left out. That keeps matches from falling into step.
  const Duration behind = now - scheduled_;
  if (behind >= period) scheduled_ += (behind + period - Duration(1)) / period * period;
  scheduled_ += period;
  // A smaller delay is made up for a tenth of a tick at a time.
  deadline_ = std::max(scheduled_, now + period - period / 10);
}

void TickSchedule::begin_at(TimePoint begin) {
  scheduled_ = deadline_ = begin;
}

std::optional<Duration> TickSchedule::lateness(TimePoint now) const {
  return on_schedule_ && now >= scheduled_ ? std::optional{now - scheduled_} : std::nullopt;
}

TimePoint TickSchedule::deadline_from(TimePoint now) const {
  const Duration period = timing_.tick;
  return on_schedule_ ? std::max(deadline_, now + period - period / 10) : now + period;
}

}  // namespace snakepit
