#pragma once

#include "snakepit/bots/planners/planner_kind.hpp"
#include "snakepit/bots/search/greedy_chase.hpp"

namespace snakepit {

// The greedy chase as a whole planner.
template <GreedyChase::Search search>
class Chaser final : public Planner {
 public:
  explicit Chaser(const PlannerSetup& setup) : chase_(setup.rules, search) {}

  Direction choose(const Board& board, const Snake& me) override {
    return chase_.choose(board, me);
  }

  Plan plan() const override {
    return {.path = chase_.path(), .stage = chase_.path().empty() ? "no path" : "shortest path"};
  }

 private:
  GreedyChase chase_;
};

}  // namespace snakepit
