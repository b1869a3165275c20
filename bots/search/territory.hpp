#pragma once

#include <memory>

#include "snakepit/bots/search/battle_model.hpp"

namespace snakepit {

// What one side of a battle reaches before the other.
struct Land {
  int cells = 0;
  // Of those cells.
  int hazards = 0;
  int food = 0;
  // If it has none, a little more than the flood goes.
  int moves_to_food = 0;
};

// Shares out the board between snake 0 and its rivals, while the tails move on.
class Territory {
 public:
  // Up to this many, a set of cells fits in two registers. Past it, each costs four times as much.
  static constexpr int quick_cells = 128;

  struct Shares {
    Land mine;
    Land theirs;
  };

  virtual ~Territory() = default;
  virtual Shares share_out(const BattleModel& model) const = 0;
};

// For the positions that can follow from this one.
std::unique_ptr<Territory> make_territory(const Board& board, const BattleModel& model);

}  // namespace snakepit
