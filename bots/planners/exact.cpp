// Section III-A of Chustz, "Safe and Efficient Multi-Stage Closed-Loop Planning for Snake Game".
#include "snakepit/bots/planners/planner_kind.hpp"
#include "snakepit/bots/search/connected_path.hpp"
#include "snakepit/bots/search/route.hpp"
#include "snakepit/bots/search/scout.hpp"

namespace snakepit {
namespace {

class Exact final : public Planner {
 public:
  explicit Exact(const PlannerSetup& setup)
      : scout_(setup.rules), seed_(setup.seed), budget_(setup.number("budget")) {}

  Direction choose(const Board& board, const Snake& me) override {
    if (route_.goes_on(board, me)) return route_.follow(board, me);
    const auto target = target_of(board);
    const auto found =
        target ? shortest_connected_path(board, me, *target, Budget(budget_, deadline()))
               : ConnectedPath{};
    if (!found.path.empty()) {
      stage_ = "exact path";
      route_.set(found.path);
      return route_.follow(board, me);
    }
    // The paper stops here. Take the long way to the tail, and search again from the next cell.
    stage_ = found.cut_short ? "budget cut the search short" : "no connected path";
    const Path wait = scout_.around_to_tail(board, me, true, Dice(seed_, board.tick));
    return first_move_or_roomiest(board, me, wait);
  }

  Plan plan() const override { return {.path = route_.remaining(), .stage = stage_}; }

 private:
  Scout scout_;
  Seed seed_;
  int budget_;
  Route route_;
  const char* stage_ = "";
};

}  // namespace

PlannerKind exact_kind() {
  return {.name = "exact",
          .summary = "Searches for the shortest path that leaves the free cells connected",
          .options = {{"budget", "100000", "Nodes that one search may visit", 1, 100'000'000}},
          .make = construct<Exact>};
}

}  // namespace snakepit
