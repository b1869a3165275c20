#include "snakepit/bots/planners/planner_kind.hpp"
#include "snakepit/bots/search/cycle_follower.hpp"

namespace snakepit {
namespace {

class Hamilton final : public Planner {
 public:
  explicit Hamilton(const PlannerSetup& setup) : cycle_(setup.rules, usual_tour(setup.rules)) {}

  Direction choose(const Board& board, const Snake& me) override {
    return follower_.onward(board, me);
  }

  Plan plan() const override { return {.cycle = cycle_.cells(), .stage = "cycle"}; }

 private:
  Cycle cycle_;
  CycleFollower follower_{cycle_};
};

}  // namespace

PlannerKind hamilton_kind() {
  return {.name = "hamilton",
          .summary = "Follows one fixed cycle through every cell",
          .make = construct<Hamilton>,
          .play = drive<Hamilton>,
          .needs_cycle = true};
}

}  // namespace snakepit
