#include "snakepit/server/match/tick_schedule.hpp"

#include <algorithm>

namespace snakepit {
namespace {

// A timer this late is ordinary jitter.
constexpr std::chrono::milliseconds stall_threshold{2};

}  // namespace

void TickSchedule::open(int tick, TimePoint now) {
  const Duration period = timing_.tick;
  extended_ = false;
  ends_early_ = tick == 0 || timing_.pace == Pace::lockstep;
  on_schedule_ = !ends_early_;
  if (ends_early_) {
    deadline_ = now + (tick == 0 ? first_move_wait : period);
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
  ends_early_ = false;
}

bool TickSchedule::expired(TimePoint now) {
  const Duration lateness = now - deadline_;
  if (lateness < Duration::zero()) return false;
  if (extended_ || lateness <= stall_threshold) return true;
  extended_ = ends_early_ = true;
  deadline_ = now + std::min<Duration>(lateness, timing_.tick);
  return false;
}

std::optional<Duration> TickSchedule::lateness(TimePoint now) const {
  return on_schedule_ && now >= scheduled_ ? std::optional{now - scheduled_} : std::nullopt;
}

std::chrono::milliseconds TickSchedule::time_left(TimePoint now) const {
  using std::chrono::milliseconds;
  return std::clamp(std::chrono::ceil<milliseconds>(deadline_ - now), milliseconds(0),
                    timing_.tick);
}

}  // namespace snakepit
