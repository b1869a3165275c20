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
  // What the referee saw go wrong with the bot, with its likely cause. Mostly empty.
  std::string problem;

  bool operator==(const PlayerResult&) const = default;
};

// Without what only the match knows: the name, the rank and the late moves.
inline PlayerResult result_of(const Snake& snake) {
  return {.player = snake.player,
          .reason = snake.ended.value_or(EndReason::aborted),
          .score = snake.score,
          .length = snake.length(),
          .eaten = snake.eaten,
          .moves = snake.moves};
}

inline PlayerResult result_of(const Snake& snake, std::string name, int rank, int late_moves) {
  PlayerResult result = result_of(snake);
  result.name = std::move(name);
  result.rank = rank;
  result.late_moves = late_moves;
  return result;
}

}  // namespace snakepit
