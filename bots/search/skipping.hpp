#pragma once

#include "snakepit/bots/search/cycle_follower.hpp"
#include "snakepit/protocol/game/plan.hpp"

namespace snakepit {

// The cells of the cycle that lie ahead of the head and before the tail.
inline int gap_to_tail(const Cycle& cycle, const Snake& snake) {
  return (snake.length() == 1 ? cycle.length() : cycle.distance(snake.head(), snake.tail())) - 1;
}

// The cells of the cycle between the head and the target. A target in the head's own place is a
// whole lap away. One on a twin counts a cell nearer, or a skip could land on the other twin.
inline int gap_to_target(const Cycle& cycle, const Snake& snake, Cell target) {
  const int moves = cycle.distance(snake.head(), target);
  return (moves == 0 ? cycle.length() : moves) - (cycle.is_twin(target) ? 2 : 1);
}

// The skips that a fixed cycle offers from each cell.
class Skips {
 public:
  Skips(const Cycle& cycle, Size size);

  // The move that passes over the most cells of the cycle, up to `allowed`.
  Direction longest(const Board& board, const Snake& snake, int allowed) {
    const Cell head = snake.head();
    skipping_ = allowed > 0;
    if (skipping_) {
      for (const Skip skip : skips_[head]) {
        if (skip.cells > allowed) continue;
        if (skip.cells == 0) break;
        if (board.is_free(head + skip.move)) return skip.move;
      }
    }
    return follower_.onward(board, snake);
  }

  Plan plan() const { return {.cycle = cycle_.cells(), .stage = skipping_ ? "shortcut" : "cycle"}; }

 private:
  struct Skip {
    std::int16_t cells = 0;
    Direction move = Direction::up;
  };

  const Cycle& cycle_;
  // The longest first.
  CellMap<std::array<Skip, 4>> skips_;
  CycleFollower follower_;
  bool skipping_ = false;
};

}  // namespace snakepit
