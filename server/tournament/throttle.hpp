#pragma once

#include <algorithm>

#include "snakepit/server/runtime/clock.hpp"

namespace snakepit {

// How many fixtures may be in play while this machine is short of something.
class Throttle {
 public:
  bool allows_another(std::size_t in_play, TimePoint now) const {
    return now >= lifted_at_ || (now >= paused_until_ && in_play < most_);
  }

  bool allows_only_one(TimePoint now) const { return now < lifted_at_ && most_ == 1; }

  void tighten(std::size_t in_play, TimePoint now) {
    most_ = std::max<std::size_t>(1, std::min(in_play / 2, now < lifted_at_ ? most_ : in_play));
    // The bots of the fixture that failed need a moment to be gone.
    paused_until_ = now + std::chrono::seconds(1);
    lifted_at_ = now + std::chrono::minutes(1);
  }

 private:
  std::size_t most_ = 1;
  TimePoint paused_until_;
  TimePoint lifted_at_;
};

}  // namespace snakepit
