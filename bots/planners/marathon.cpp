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

// On a larger board the search is slow, and the snake too short to gain much by it.
constexpr int roomy_board = 31 * 31;

class Marathon final : public Planner {
 public:
  explicit Marathon(const PlannerSetup& setup)
      : search_(make_stalling_search(setup.rules)),
        scout_(setup.rules),
        // A node costs more on a larger board: wider sets of cells, and a longer flood.
        nodes_(static_cast<long>(setup.number("effort") /
                                 std::pow(std::max(1.0, setup.rules.size.cells() / 100.0), 1.5))) {}

  Direction choose(const Board& board, const Snake& me) override {
    // The search counts on a tail that moves.
    if (me.growing > 0)
      return first_move_or_roomiest(board, me,
                                    scout_.around_to_tail(board, me, false, Dice(0, board.tick)));
    const bool same_target = std::exchange(target_, target_of(board)) == target_of(board);
    if (!route_.goes_on(board, me) || !same_target) {
      const Path path = find_path(board, me);
      if (path.empty()) return me.heading;
      route_.set(path);
    }
    return route_.follow(board, me);
  }

  Plan plan() const override {
    return {.path = route_.remaining(), .stage = target_ ? "stalling" : "waiting for a target"};
  }

 private:
  Path find_path(const Board& board, const Snake& me) {
    if (!target_ || has_time_to_wait(board.rules, me))
      return search_->find(board, me, Budget(nodes_, deadline()));
    // It holds a route that eats in time before it looks for a better one.
    Path held = stretched_meal(board, me);
    if (!held.empty() && board.size().cells() > roomy_board) return held;
    Path path = search_->find(board, me, Budget(nodes_, deadline()));
    if (!path.empty() && path.back() == *target_) return path;
    // A search that was cut short only guesses that the target stays in reach.
    if (!held.empty() && (path.empty() || !scout_.can_eat_after(board, me, path))) return held;
    path.resize((path.size() + 1) / 2);
    return path;
  }

  // The shortest way to the target, stretched to use up the clock in snek. Empty if it is unsafe.
  Path stretched_meal(const Board& board, const Snake& me) {
    const int clock = me.moves_left.value_or(0);
    Path direct = scout_.to_target(board, me);
    if (direct.empty() || std::ssize(direct) > clock) return {};
    Path longer =
        board.rules.ruleset == &snek_ruleset ? scout_.stretched(me.head(), direct, clock) : direct;
    if (scout_.can_go_on(body_after_meal(me, longer))) return longer;
    return scout_.can_go_on(body_after_meal(me, direct)) ? direct : Path{};
  }

  std::unique_ptr<StallingSearch> search_;
  Scout scout_;
  long nodes_;
  Route route_;
  std::optional<Cell> target_;
};

}  // namespace

PlannerKind marathon_kind() {
  return {.name = "marathon",
          .summary = "Eats each target at the last moment, and stays in reach of the next",
          .options = {{"effort", "100000", "Nodes that a search may visit on 10x10", 1, 2'000'000}},
          .make = construct<Marathon>,
          .revision = 2};
}

}  // namespace snakepit
