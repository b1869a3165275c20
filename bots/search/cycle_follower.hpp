#pragma once

#include "snakepit/bots/search/cycle.hpp"
#include "snakepit/bots/search/survival.hpp"

namespace snakepit {

// Goes round a cycle that never changes, and that outlives it.
class CycleFollower {
 public:
  explicit CycleFollower(const Cycle& cycle) : cycle_(cycle) {
    for (const Cell from : cycle.cells()) {
      const Cell to = cycle.ahead_of(from, 1);
      // At the twins there is a choice to make, so no step is laid down.
      steps_.push_back(
          {cycle.can_cut_after(from) ? from : Cell{-1, -1}, to, direction_to(from, to)});
    }
    next_ = steps_.begin();
  }
  CycleFollower(const CycleFollower&) = delete;
  CycleFollower& operator=(const CycleFollower&) = delete;
  ~CycleFollower() = default;

  Direction onward(const Board& board, const Snake& snake) {
    // Counting places is quicker than looking the head up, which has to wait for the last move.
    if (next_ == steps_.end()) next_ = steps_.begin();
    if (next_->from != snake.head()) [[unlikely]] {
      next_ = steps_.begin() + cycle_.place_of(snake.head());
    }
    const Step& step = *next_++;
    if (step.from == snake.head() && board.is_free(step.to)) [[likely]] {
      return step.move;
    }
    return safe_or_roomiest(board, snake, cycle_.onward(snake.head(), board));
  }

 private:
  struct Step {
    Cell from;
    Cell to;
    Direction move;
  };

  const Cycle& cycle_;
  std::vector<Step> steps_;
  std::vector<Step>::const_iterator next_;
};

}  // namespace snakepit
