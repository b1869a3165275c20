#pragma once

#include <span>
#include <vector>

#include "snakepit/protocol/game/board.hpp"

namespace snakepit {

// The boards of one match, ticking together on the same dice. Players count from 0.
class Game {
 public:
  Game(const Rules& rules, int players, Seed seed);

  // Takes a move for every player; those of ended snakes are not looked at.
  void step(std::span<const Direction> moves);
  // Ends a living snake for a cause outside the rules.
  void retire(int player, EndReason reason);
  // Ends every snake that still lives: it has survived if the game is over, else it is aborted.
  void conclude();

  const Rules& rules() const { return boards_.front().rules; }
  int tick() const { return tick_; }
  int players() const { return players_; }
  bool over() const;
  const std::vector<Board>& boards() const { return boards_; }
  const Board& board_of(int player) const { return boards_[player / snakes_per_board()]; }
  const Snake& snake_of(int player) const {
    return board_of(player).snakes[player % snakes_per_board()];
  }
  // One for each player; 1 is best. Equal results share a rank.
  std::vector<int> ranks() const;

 private:
  int snakes_per_board() const { return static_cast<int>(boards_.front().snakes.size()); }

  std::vector<Board> boards_;
  int players_;
  Seed seed_;
  int tick_ = 0;
};

}  // namespace snakepit
