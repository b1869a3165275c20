#pragma once

#include <algorithm>

#include "snakepit/server/runtime/clock.hpp"

namespace snakepit {

// A token bucket: fills at a steady rate up to its capacity, and may run into debt.
class Allowance {
 public:
  Allowance(double per_second, double capacity, TimePoint now)
      : per_second_(per_second), capacity_(capacity), left_(capacity), updated_(now) {}

  // Returns what is left, which is negative in debt.
  double spend(double amount, TimePoint now) {
    const double seconds = std::chrono::duration<double>(now - updated_).count();
    updated_ = now;
    left_ = std::min(capacity_, left_ + seconds * per_second_) - amount;
    return left_;
  }

  bool is_full(TimePoint now) { return spend(0, now) >= capacity_; }

 private:
  double per_second_;
  double capacity_;
  double left_;
  TimePoint updated_;
};

}  // namespace snakepit
