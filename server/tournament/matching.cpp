#include "snakepit/server/tournament/matching.hpp"

#include <type_traits>

#define LEMON_ONLY_TEMPLATES
#include <lemon/bits/default_map.h>

// For these values LEMON would pick a map that calls allocator members which C++20 removed.
template <typename Graph, typename Item, typename Value>
  requires std::is_class_v<Value> || std::is_enum_v<Value> ||
           std::is_same_v<Value, snakepit::MatchingCost>
struct lemon::DefaultMapSelector<Graph, Item, Value> {
  using Map = VectorMap<Graph, Item, Value>;
};

#include <lemon/matching.h>
#include <lemon/smart_graph.h>

namespace snakepit {

std::vector<int> cheapest_matching(int nodes, const std::vector<MatchingEdge>& edges) {
  using Graph = lemon::SmartGraph;
  Graph graph;
  for (int node = 0; node < nodes; ++node) graph.addNode();
  Graph::EdgeMap<MatchingCost> weights(graph);
  for (const auto& [first, second, cost] : edges) {
    weights.set(graph.addEdge(Graph::nodeFromId(first), Graph::nodeFromId(second)), -cost);
  }
  lemon::MaxWeightedPerfectMatching matching(graph, weights);
  matching.run();
  std::vector<int> partners(nodes);
  for (int node = 0; node < nodes; ++node) {
    partners[node] = Graph::id(matching.mate(Graph::nodeFromId(node)));
  }
  return partners;
}

}  // namespace snakepit
