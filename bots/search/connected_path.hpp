#pragma once

#include "snakepit/bots/search/budget.hpp"
#include "snakepit/bots/search/path_finder.hpp"

namespace snakepit {

struct ConnectedPath {
  // Empty if there is none, or the budget ran out first.
  Path path;
  bool cut_short = false;
};

// The shortest path to the target that enters no cell twice and leaves the free cells in one piece,
// next to the head. Each cell that the search or its flood fills visit is one node of `budget`.
ConnectedPath shortest_connected_path(const Board& board, const Snake& snake, Cell target,
                                      Budget budget);

}  // namespace snakepit
