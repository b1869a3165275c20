#pragma once

#include "snakepit/bots/search/cycle.hpp"
#include "snakepit/bots/search/survival.hpp"

namespace snakepit {

// The cells of the cycle that lie ahead of the head and before the tail.
inline int gap_to_tail(const Cycle& cycle, const Snake& snake) {
  return (snake.length() == 1 ? cycle.length() : cycle.distance(snake.head(), snake.tail())) - 1;
}

// The cells of the cycle between the head and the target. A target in the head's own place is a
// whole lap away.
inline int gap_to_target(const Cycle& cycle, const Snake& snake, Cell target) {
  const int moves = cycle.distance(snake.head(), target);
  return (moves == 0 ? cycle.length() : moves) - 1;
}

// The move that passes over the most cells of the cycle, up to `allowed`.
inline Direction longest_skip(const Cycle& cycle, const Board& board, const Snake& snake,
                              int allowed) {
  const Cell head = snake.head();
  Direction best = cycle.onward(head, board);
  int longest = 1;
  for (std::size_t i = 0; allowed > 0 && i < all_directions.size(); ++i) {
    const Cell next = head + all_directions[i];
    if (!board.is_free(next)) continue;
    const int jump = cycle.distance(head, next);
    // Of two twins, the one with food.
    if (jump <= allowed + 1 && (jump > longest || (jump == longest && board.has_food(next)))) {
      longest = jump;
      best = all_directions[i];
    }
  }
  return safe_or_roomiest(board, snake, best);
}

}  // namespace snakepit
