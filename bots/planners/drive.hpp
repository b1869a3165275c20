#pragma once

#include "snakepit/bots/planners/planner.hpp"
#include "snakepit/protocol/game/classic.hpp"

namespace snakepit {

// Plays up to `moves` ticks of a one-snake board. For a planner that needs only nanoseconds, two
// calls a move are most of the cost; naming its class here lets it and the step be inlined.
template <typename Concrete = Planner>
[[gnu::flatten]] void drive(Planner& planner, Board& board, Seed seed, int moves) {
  const Snake& snake = board.snakes.front();
  const auto play = [&](auto step) {
    for (; moves > 0 && snake.alive(); --moves) {
      const Direction move = static_cast<Concrete&>(planner).choose(board, snake);
      board.step({&move, 1}, seed, step);
    }
  };
  if (board.rules.ruleset == &classic_ruleset) {
    play([](auto&&... arguments) { classic::step(arguments...); });
  } else {
    play(board.rules.ruleset->step);
  }
}

}  // namespace snakepit
