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
  if (ends_early_) {
    deadline_ = now + (tick == 0 ? first_move_wait : period);
    return;
  }
  // The schedule starts afresh after tick 0, after a stall of a whole tick, and after a stretch at
  // full speed.
  const bool on_schedule = tick > 1 && now >= scheduled_ && now < scheduled_ + period;
  scheduled_ = (on_schedule ? scheduled_ : now) + period;
  // A smaller delay is made up for a tenth of a tick at a time.
  deadline_ = std::max(scheduled_, now + period - period / 10);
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
  const bool is_scheduled = scheduled_ != TimePoint{} && now >= scheduled_;
  return is_scheduled ? std::optional{now - scheduled_} : std::nullopt;
}

std::chrono::milliseconds TickSchedule::time_left(TimePoint now) const {
  using std::chrono::milliseconds;
  return std::clamp(std::chrono::ceil<milliseconds>(deadline_ - now), milliseconds(0),
                    timing_.tick);
}

}  // namespace snakepit
