// In snek every move scores, so it eats at the last moment: the future work of Liu and Singh.
#include <cmath>
#include <utility>

#include "snakepit/bots/planners/planner_kind.hpp"
#include "snakepit/bots/search/route.hpp"
#include "snakepit/bots/search/scout.hpp"
#include "snakepit/bots/search/stalling.hpp"
#include "snakepit/bots/search/survival.hpp"

namespace snakepit {
namespace {

class Marathon final : public Planner {
 public:
  explicit Marathon(const PlannerSetup& setup)
      : search_(make_stalling_search(setup.rules)),
        // A node costs more on a larger board: wider sets of cells, and a longer flood.
        nodes_(static_cast<long>(setup.number("effort") /
                                 std::pow(std::max(1.0, setup.rules.size.cells() / 100.0), 1.5))) {}

  Direction choose(const Board& board, const Snake& me) override {
    // The search counts on a tail that moves.
    if (me.growing > 0)
      return first_move_or_roomiest(
          board, me, Scout(board.rules).around_to_tail(board, me, false, Dice(0, board.tick)));
    const bool same_target = std::exchange(target_, target_of(board)) == target_of(board);
    if (!route_.goes_on(board, me) || !same_target) {
      const Path path = search_->find(board, me, Budget(nodes_, deadline()));
      if (path.empty()) return me.heading;
      route_.set(path);
    }
    return route_.follow(board, me);
  }

  Plan plan() const override {
    return {.path = route_.remaining(), .stage = target_ ? "stalling" : "waiting for a target"};
  }

 private:
  std::unique_ptr<StallingSearch> search_;
  long nodes_;
  Route route_;
  std::optional<Cell> target_;
};

}  // namespace

PlannerKind marathon_kind() {
  return {.name = "marathon",
          .summary = "Eats each target at the last moment, and stays in reach of the next",
          .options = {{"effort", "100000", "Nodes that a search may visit on 10x10", 1, 2'000'000}},
          .make = construct<Marathon>};
}

}  // namespace snakepit
