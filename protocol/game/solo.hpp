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

// A tail that stays because the snake is eating or growing is as solid as the rest.
inline bool can_enter(const Board& board, const Snake& snake, Cell cell) {
  return board.is_free(cell) || (cell == snake.tail() && !board.rules.solid_tail &&
                                 snake.growing == 0 && !is_food(board, cell));
}

inline void eat(Board& board, Snake& snake) {
  snake.score += board.food.front().value;
  ++snake.eaten;
  // More than any board holds, and far from overflowing.
  constexpr int most_owed = 1'000'000'000;
  snake.growing = std::min(most_owed, snake.growing + board.food.front().growth - 1);
  snake.moves_left.reset();
  board.remove_food(snake.head());
  if (snake.length() == board.rules.open_cells()) board.end(snake, EndReason::filled);
}

// A move without a meal, of a snake that is still growing.
void grow(Board& board, Snake& snake, Cell next);

// One of the cells that the map marks as a start, if it marks any.
std::optional<Cell> marked_start(const Board& board, Dice& dice);

// Moves, eats and runs the clock. Returns false if the move was fatal, and so not made.
inline bool advance(Board& board, Snake& snake, Direction move) {
  const Cell next = snake.head() + move;
  if (!can_enter(board, snake, next)) [[unlikely]] {
    board.end(snake, board.is_wall(next) ? EndReason::wall : EndReason::self);
    return false;
  }
  snake.heading = move;
  ++snake.moves;
  if (is_food(board, next)) [[unlikely]] {
    board.push_head(snake, next);
    eat(board, snake);
  } else if (snake.growing > 0) [[unlikely]] {
    grow(board, snake, next);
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
