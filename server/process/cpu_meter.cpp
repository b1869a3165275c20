#include "snakepit/server/process/cpu_meter.hpp"

#include <algorithm>

namespace snakepit {
namespace {

using namespace std::chrono_literals;

// The kernel counts a running thread's time in steps of up to 4 ms.
constexpr Duration telling_time = 10ms;

}  // namespace

void CpuMeter::begin_turn(TimePoint now, Duration allowed) {
  // Measuring takes longer than a quick move. What may have been used since is added instead.
  if (now - before_.at > allowed / 32) before_ = measure_(false);
  allowed_ = allowed + std::max(Duration{}, now - before_.at);
  last_look_.reset();
  held_up_ = false;
  in_doubt_since_.reset();
}

Duration CpuMeter::overtime() {
  CpuUsage usage = measure_(false);
  if (!usage.runnable) {
    // Threads are looked at one by one, so work that passed between two of them can be missed.
    const Duration first_look = usage.cpu;
    usage = measure_(true);
    if (!usage.runnable && usage.cpu == first_look && is_surely_asleep(usage)) return {};
  }
  const Duration left = allowed_ - (usage.cpu - before_.cpu);
  held_up_ = held_up_ || is_held_up(usage);
  // A wait shows only once it has ended, so it takes two looks to know that there is none.
  if (left <= Duration{} || (last_look_ && !held_up_)) return {};
  last_look_ = std::move(usage);
  return std::clamp<Duration>(left, 1ms, held_up_ ? 2 * telling_time : telling_time);
}

// A bot that is known to be held up gets the benefit of the doubt, but only for so long.
bool CpuMeter::is_surely_asleep(const CpuUsage& usage) {
  if (!usage.may_be_runnable || !(held_up_ || is_held_up(usage))) return true;
  if (!in_doubt_since_) in_doubt_since_ = usage.at;
  return usage.at - *in_doubt_since_ >= allowed_;
}

bool CpuMeter::is_held_up(const CpuUsage& usage) const {
  Duration waited{0};
  for (const auto& [thread, wait] : usage.waits) {
    const auto known = before_.waits.find(thread);
    waited += wait - (known == before_.waits.end() ? Duration{} : known->second);
  }
  // The waits of a child go with it.
  const bool waits_lost = usage.cpu_of_ended_children != before_.cpu_of_ended_children;
  const bool starved = last_look_ && usage.cpu - last_look_->cpu < (usage.at - last_look_->at) / 2;
  return waited > allowed_ / 10 || waits_lost || starved;
}

}  // namespace snakepit
