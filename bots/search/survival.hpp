#pragma once

#include <optional>

#include "snakepit/bots/search/path_finder.hpp"
#include "snakepit/protocol/game/solo.hpp"

namespace snakepit {

// Whether the move is made as asked and is not fatal at once.
inline bool is_safe(const Board& board, const Snake& snake, Direction move) {
  const Cell next = snake.head() + move;
  return board.is_free(next) ||
         (solo::can_enter(board, snake, next) && !solo::is_reversal(snake, move));
}

inline std::optional<Cell> target_of(const Board& board) {
  return board.food.empty() ? std::nullopt : std::optional{board.food.front().at};
}

inline int percent_full(const Board& board, const Snake& snake) {
  return 100 * snake.length() / board.rules.open_cells();
}

// For when a planner's own method has nothing to offer: the safe move with the most room behind
// it, or the heading if every move is fatal.
Direction roomiest_move(const Board& board, const Snake& snake);

// `wanted` if it is safe, else the roomiest move.
inline Direction safe_or_roomiest(const Board& board, const Snake& snake, Direction wanted) {
  return is_safe(board, snake, wanted) ? wanted : roomiest_move(board, snake);
}

inline Direction first_move_or_roomiest(const Board& board, const Snake& snake, const Path& path) {
  if (path.empty()) return roomiest_move(board, snake);
  return safe_or_roomiest(board, snake, direction_to(snake.head(), path.front()));
}

}  // namespace snakepit
