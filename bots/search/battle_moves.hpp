#pragma once

#include "snakepit/bots/search/obstacles.hpp"
#include "snakepit/protocol/game/battle.hpp"

// Looking one move ahead on a shared board.
namespace snakepit {

// Whether the move is fatal whatever the others do. A cell that a tail is leaving is safe.
bool is_deadly(const Board& board, const Snake& snake, Direction move);

// Whether a snake that is at least as long can also reach the cell in this tick.
bool is_contested(const Board& board, const Snake& snake, Cell cell);

struct Surroundings {
  // The cells that can be reached while the tails move on.
  int room = 0;
  // Or to a hazard that heals.
  std::optional<int> moves_to_food;
};

// What lies around the cell that the head enters next.
Surroundings survey(const Board& board, Cell next);

}  // namespace snakepit
