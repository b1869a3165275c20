#pragma once

#include "snakepit/protocol/game/solo.hpp"

namespace snakepit::classic {

void place_apple(Board& board, Dice dice);
void carry_on(Board& board, Snake& snake);

inline void step(Board& board, std::span<const Direction> moves, Seed seed) {
  Snake& snake = board.snakes.front();
  if (solo::is_reversal(snake, moves.front())) [[unlikely]] {
    carry_on(board, snake);
  } else {
    solo::advance(board, snake, moves.front());
  }
  if (board.food.empty() && snake.alive()) [[unlikely]] {
    place_apple(board, Dice(seed, board.tick));
  }
}

}  // namespace snakepit::classic
