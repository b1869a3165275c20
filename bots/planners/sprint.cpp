// Fills the board in few moves.
//
// The invariant: the body lies along the one-way streets, and so on a closed ring. Going round that
// ring, and joining the others to it, reaches any apple. So a next route always exists, and the
// snake cannot lose.
#include "snakepit/bots/planners/planner_kind.hpp"
#include "snakepit/bots/search/one_way_search.hpp"
#include "snakepit/bots/search/route.hpp"
#include "snakepit/bots/search/scout.hpp"

namespace snakepit {
namespace {

class Sprint final : public Planner {
 public:
  explicit Sprint(const PlannerSetup& setup)
      : streets_(setup.rules),
        scout_(setup.rules),
        seed_(setup.seed),
        nodes_(1 + setup.number("effort") * static_cast<long>(setup.rules.size.cells()) / 100) {}

  Direction choose(const Board& board, const Snake& me) override {
    if (route_.goes_on(board, me)) return route_.follow(board, me);
    const auto target = target_of(board);
    const Dice dice(seed_, board.tick);
    Path path = target ? streets_.to_target(me, *target, dice, Budget(nodes_, deadline())) : Path{};
    // These two are for snek, and for after a late move.
    if (path.empty()) path = streets_.any_step(me);
    if (path.empty())
      return first_move_or_roomiest(board, me, scout_.around_to_tail(board, me, true, dice));
    route_.set(path);
    return route_.follow(board, me);
  }

  Plan plan() const override { return {.path = route_.remaining(), .stage = "one-way streets"}; }

 private:
  OneWaySearch streets_;
  Scout scout_;
  Seed seed_;
  long nodes_;
  Route route_;
};

std::unique_ptr<Planner> make_sprint(const PlannerSetup& setup) {
  // The streets need a board without walls. Cycle repair cannot lose either.
  return setup.rules.map.walls().empty() ? construct<Sprint>(setup)
                                         : PlannerChoice("repair").make(setup.rules, setup.seed);
}

}  // namespace

PlannerKind sprint_kind() {
  return {.name = "sprint",
          .summary = "Fills the board in few moves, and cannot lose classic",
          .options = {{"effort", "8000", "Nodes for each apple, per 100 cells", 1, 1'000'000}},
          .make = make_sprint,
          .needs_cycle = true,
          .revision = 2};
}

}  // namespace snakepit
