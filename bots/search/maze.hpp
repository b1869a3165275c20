#pragma once

#include <vector>

#include "snakepit/protocol/game/dice.hpp"
#include "snakepit/protocol/game/geometry.hpp"

namespace snakepit {

// A random tour (Tapsell): Prim's algorithm makes a maze of 2×2 blocks, and the tour follows its
// walls. An odd column or row is taken in by detours from the blocks beside it.
std::vector<Cell> maze_tour(Size size, Dice dice);

}  // namespace snakepit
