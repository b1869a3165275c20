#pragma once

#include "snakepit/protocol/game/board.hpp"

// The stages of a tick that the one-snake rulesets share.
namespace snakepit::solo {

inline constexpr int max_players = 256;

inline bool is_reversal(const Snake& snake, Direction move) {
  return move == opposite(snake.heading) && snake.length() > 1;
}

inline bool is_food(const Board& board, Cell cell) {
  return !board.food.empty() && board.food.front().at == cell;
}

// A tail that stays because the snake is eating is as solid as the rest.
inline bool can_enter(const Board& board, const Snake& snake, Cell cell) {
  return board.is_free(cell) ||
         (cell == snake.tail() && !board.rules.solid_tail && !is_food(board, cell));
}

inline void eat(Board& board, Snake& snake) {
  snake.score += board.food.front().value;
  ++snake.eaten;
  snake.moves_left.reset();
  board.remove_food(snake.head());
  if (snake.length() == board.size().cells()) board.end(snake, EndReason::filled);
}

// Moves, eats and runs the clock. Returns false if the move was fatal, and so not made.
inline bool advance(Board& board, Snake& snake, Direction move) {
  const Cell next = snake.head() + move;
  if (!can_enter(board, snake, next)) [[unlikely]] {
    board.end(snake, board.size().contains(next) ? EndReason::self : EndReason::wall);
    return false;
  }
  snake.heading = move;
  ++snake.moves;
  if (is_food(board, next)) [[unlikely]] {
    board.push_head(snake, next);
    eat(board, snake);
  } else {
    board.slide(snake, next);
    if (snake.moves_left && --*snake.moves_left == 0) board.end(snake, EndReason::timeout);
  }
  return true;
}

inline void place_food(Board& board, Food food) {
  board.add_food(food);
  board.snakes.front().moves_left = board.rules.timeout + 1;
}

}  // namespace snakepit::solo
