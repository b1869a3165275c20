#pragma once

#include <chrono>
#include <optional>

namespace snakepit {

// How much a search may still do: a count of nodes, and perhaps a time by which to stop.
class Budget {
 public:
  using Clock = std::chrono::steady_clock;

  explicit Budget(long nodes, std::optional<Clock::time_point> deadline = {})
      : left_(nodes), deadline_(deadline), next_look_(nodes) {}

  // Returns whether there is any left.
  bool spend(long nodes = 1) {
    left_ -= nodes;
    if (deadline_ && left_ < next_look_) {
      next_look_ = left_ - nodes_between_looks;
      if (is_late()) left_ = 0;
    }
    return left_ > 0;
  }

  bool is_late() const { return deadline_ && Clock::now() >= *deadline_; }
  bool spent() const { return left_ <= 0; }
  long left() const { return left_; }

 private:
  static constexpr long nodes_between_looks = 64;

  long left_;
  std::optional<Clock::time_point> deadline_;
  long next_look_;
};

}  // namespace snakepit
