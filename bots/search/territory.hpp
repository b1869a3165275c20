#pragma once

#include "snakepit/bots/search/battle_model.hpp"

namespace snakepit {

// Judges a battle for snake 0, mostly by the cells that each snake can reach first.
class Territory {
 public:
  int worth(const BattleModel& model);

 private:
  struct Claim {
    int cell = 0;
    int snake = 0;
    int moves = 0;
  };

  std::vector<Claim> claims_;
  std::vector<char> claimed_;
};

}  // namespace snakepit
