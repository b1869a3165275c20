// Section 4.1 of "Mathematical Approach to an Optimal Algorithmic Snake Game Agent".
#include "snakepit/bots/planners/planner_kind.hpp"
#include "snakepit/bots/search/greedy_chase.hpp"

namespace snakepit {
namespace {

class Bfs final : public Planner {
 public:
  explicit Bfs(const PlannerSetup& setup) : chase_(setup.rules, &PathFinder::breadth_first) {}

  Direction choose(const Board& board, const Snake& me) override {
    return chase_.choose(board, me);
  }

  Plan plan() const override {
    return {.path = chase_.path(), .stage = chase_.path().empty() ? "no path" : "shortest path"};
  }

 private:
  GreedyChase chase_;
};

}  // namespace

PlannerKind bfs_kind() {
  return {.name = "bfs",
          .summary = "Takes the shortest path around its body, and goes straight if there is none",
          .make = construct<Bfs>};
}

}  // namespace snakepit
