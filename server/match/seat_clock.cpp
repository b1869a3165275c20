#include "snakepit/server/match/seat_clock.hpp"

#include <algorithm>
#include <utility>

namespace snakepit {
namespace {

// A timer this late is ordinary jitter.
constexpr std::chrono::milliseconds stall_threshold{2};
// Enough for the largest match on one core. No bot can hold a match for longer.
constexpr int most_times_allowed = 256;

}  // namespace

void SeatClock::start(TimePoint now, TimePoint deadline) {
  state_ = State::running;
  started_ = now;
  deadline_ = deadline;
  allowed_ = deadline - now;
  looked_ = false;
}

bool SeatClock::runs_out(TimePoint now, Player& player) {
  if (state_ != State::running || now < deadline_) return false;
  const Duration lateness = now - deadline_;
  Duration more{0};
  if (!std::exchange(looked_, true) && lateness > stall_threshold) {
    // The referee comes late, so the answer may lie unread, or the whole machine stood still.
    more = std::min(lateness, allowed_);
  } else if (now < started_ + most_times_allowed * allowed_) {
    more = player.overtime();
  }
  deadline_ = now + more;
  if (more > Duration::zero()) return false;
  state_ = State::run_out;
  return true;
}

}  // namespace snakepit
