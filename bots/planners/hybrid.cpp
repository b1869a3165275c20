// "Mathematical Approach to an Optimal Algorithmic Snake Game Agent".
#include "snakepit/bots/planners/planner_kind.hpp"
#include "snakepit/bots/search/cycle.hpp"
#include "snakepit/bots/search/greedy_chase.hpp"
#include "snakepit/bots/search/route.hpp"
#include "snakepit/bots/search/scout.hpp"
#include "snakepit/bots/search/switch_length.hpp"

namespace snakepit {
namespace {

class Hybrid final : public Planner {
 public:
  explicit Hybrid(const PlannerSetup& setup)
      : switch_length_(std::max(2, switch_length(setup))),
        chase_(setup.rules, &PathFinder::breadth_first),
        scout_(setup.rules) {}

  Direction choose(const Board& board, const Snake& me) override {
    chasing_ = me.length() < switch_length_;
    if (chasing_) return chase_.choose(board, me);
    // Stretching often misses a few cells. It is tried afresh on each move until it does not.
    if (!cycle_ || !cycle_->covers_board() || !tracker_.is_on_course(board, me)) {
      close_cycle(board, me);
    }
    const Direction move = cycle_ ? cycle_->onward(me.head(), board) : roomiest_move(board, me);
    return tracker_.send(board, me, safe_or_roomiest(board, me, move));
  }

  Plan plan() const override {
    if (chasing_) return {.path = chase_.path(), .stage = "shortest path"};
    if (!cycle_) return {.stage = "cut off from the tail"};
    return {.cycle = cycle_->cells(), .stage = cycle_->covers_board() ? "cycle" : "stretching"};
  }

 private:
  static int switch_length(const PlannerSetup& setup) {
    if (setup.word("switch") != "auto") return setup.number("switch");
    const Size size = setup.rules.size;
    return static_cast<int>(
        best_switch_length(sample_chase(size), size.cells(), setup.number("risk")));
  }

  void close_cycle(const Board& board, const Snake& me) {
    const std::vector<Cell> body = me.body.cells();
    Path order = loop_through(scout_.stretched(me.head(), scout_.to_tail(body)), body);
    cycle_.reset();
    if (!order.empty()) cycle_.emplace(board.rules, std::move(order));
  }

  int switch_length_;
  GreedyChase chase_;
  Scout scout_;
  std::optional<Cycle> cycle_;
  Tracker tracker_;
  bool chasing_ = true;
};

}  // namespace

PlannerKind hybrid_kind() {
  return {
      .name = "hybrid",
      .summary = "Plays bfs while short, then follows a cycle stretched out from its body",
      .options = {{"switch", "17", "The length at which it changes", 1, 10'000, {"auto"}},
                  {"risk", "700", "For switch=auto: moves that a death counts as", 0, 1'000'000}},
      .make = construct<Hybrid>};
}

}  // namespace snakepit
