#pragma once

#include <optional>

#include "snakepit/bots/search/path_finder.hpp"
#include "snakepit/protocol/game/solo.hpp"

namespace snakepit {

// Whether the move is made as asked and is not fatal at once.
inline bool is_safe(const Board& board, const Snake& snake, Direction move) {
  return solo::can_enter(board, snake, snake.head() + move) && !solo::is_reversal(snake, move);
}

inline std::optional<Cell> target_of(const Board& board) {
  return board.food.empty() ? std::nullopt : std::optional{board.food.front().at};
}

// For when a planner's own method has nothing to offer: the safe move with the most room behind
// it, or the heading if every move is fatal.
Direction roomiest_move(const Board& board, const Snake& snake);

// `wanted` if it is safe, else the roomiest move.
inline Direction safe_or_roomiest(const Board& board, const Snake& snake, Direction wanted) {
  return is_safe(board, snake, wanted) ? wanted : roomiest_move(board, snake);
}

}  // namespace snakepit
