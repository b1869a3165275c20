#include "snakepit/server/match/tick_cost.hpp"

#include <algorithm>
#include <cmath>

namespace snakepit {
namespace {

// The part of the referee's time that ticks may take. Reading the moves takes as much again, and
// the rest is spare, since a shared machine slows down by a third from one second to the next.
constexpr double share_for_ticks = 0.33;
// An idle referee has cold caches, so its ticks look dearer than they would be under load.
constexpr double least_capacity = 5000;
constexpr double most_capacity = 1'000'000;
// One stall of the machine must not count for thousands of ticks.
constexpr Duration longest_counted = std::chrono::microseconds(500);

}  // namespace

void TickCost::add(double ticks, TimePoint began, TimePoint ended) {
  if (const auto halvings = (ended - halved_at_) / std::chrono::seconds(1); halvings > 0) {
    ticks_ *= std::exp2(-halvings);
    seconds_ *= std::exp2(-halvings);
    halved_at_ = ended;
  }
  ticks_ += ticks;
  seconds_ += std::chrono::duration<double>(std::min(ended - began, longest_counted)).count();
}

long TickCost::capacity() const {
  const double rate = seconds_ > 0 ? share_for_ticks * ticks_ / seconds_ : most_capacity;
  return std::lround(std::clamp(rate, least_capacity, most_capacity));
}

}  // namespace snakepit
