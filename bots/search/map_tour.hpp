#pragma once

#include <optional>
#include <vector>

#include "snakepit/protocol/game/rules.hpp"

namespace snakepit {

// A closed tour of every open cell of a map with walls, which is the same on every call. Throws
// InputError, with the reason, if none is found. One always is if the open cells are whole 2×2
// blocks of one grid.
std::vector<Cell> map_tour(const Picture& picture);

// Another for each seed, where the walls leave a choice that is easy to make.
std::vector<Cell> random_map_tour(const Picture& picture, Dice dice);

}  // namespace snakepit
