#pragma once

#include <string>

#include "snakepit/protocol/game/game.hpp"

namespace snakepit {

// How one player's game ended.
struct PlayerResult {
  int player = 0;
  std::string name;
  int rank = 0;
  EndReason reason = EndReason::aborted;
  int score = 0;
  int length = 0;
  int eaten = 0;
  int moves = 0;
  int late_moves = 0;

  bool operator==(const PlayerResult&) const = default;
};

inline PlayerResult result_of(const Game& game, int player, std::string name, int late_moves) {
  const Snake& snake = game.snake_of(player);
  return {.player = player,
          .name = std::move(name),
          .rank = game.rank_of(player),
          .reason = snake.ended.value_or(EndReason::aborted),
          .score = snake.score,
          .length = snake.length(),
          .eaten = snake.eaten,
          .moves = snake.moves,
          .late_moves = late_moves};
}

}  // namespace snakepit
