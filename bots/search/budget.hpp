#pragma once

#include "snakepit/bots/search/deadline.hpp"

namespace snakepit {

// How much a search may still do: a count of nodes, and perhaps a time by which to stop.
class Budget {
 public:
  explicit Budget(long nodes, Deadline deadline = {})
      : left_(nodes), deadline_(deadline), next_look_(nodes) {}

  // Returns whether there is any left.
  bool spend(long nodes = 1) {
    left_ -= nodes;
    if (left_ < next_look_) {
      next_look_ = left_ - nodes_between_looks;
      if (is_late()) left_ = 0;
    }
    return left_ > 0;
  }

  bool is_late() const { return deadline_.passed(); }
  bool spent() const { return left_ <= 0; }
  long left() const { return left_; }

 private:
  static constexpr long nodes_between_looks = 64;

  long left_;
  Deadline deadline_;
  long next_look_;
};

}  // namespace snakepit
