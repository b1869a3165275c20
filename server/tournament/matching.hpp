#pragma once

#include <vector>

namespace snakepit {

// Wide enough for several costs in one, each outweighing all the lesser ones.
__extension__ using MatchingCost = __int128;

struct MatchingEdge {
  int first = 0;
  int second = 0;
  MatchingCost cost = 0;
};

// Each node's partner in the perfect matching of least cost. The edges must allow one.
std::vector<int> cheapest_matching(int nodes, const std::vector<MatchingEdge>& edges);

}  // namespace snakepit
