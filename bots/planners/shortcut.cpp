// Liu and Singh, "Snake Solving Algorithm".
#include "snakepit/bots/planners/planner_kind.hpp"
#include "snakepit/bots/search/skipping.hpp"

namespace snakepit {
namespace {

class Shortcut final : public Planner {
 public:
  explicit Shortcut(const PlannerSetup& setup)
      : cycle_(setup.rules, usual_tour(setup.rules)),
        skips_(cycle_, setup.rules.size),
        buffer_(setup.number("buffer")) {}

  Direction choose(const Board& board, const Snake& me) override {
    return skips_.longest(board, me, board.food.empty() ? 0 : allowed_skip(me, board.food.front()));
  }

  Plan plan() const override { return skips_.plan(); }

 private:
  // Never past the target, and never so near the tail that growing could close the gap.
  int allowed_skip(const Snake& me, const Food& target) const {
    const int to_tail = gap_to_tail(cycle_, me);
    const int to_target = gap_to_target(cycle_, me, target.at);
    const int growth = me.growing + (to_target < to_tail ? target.growth : 0);
    return std::min(to_target, to_tail - buffer_ - growth);
  }

  Cycle cycle_;
  Skips skips_;
  int buffer_;
};

}  // namespace

PlannerKind shortcut_kind() {
  return {.name = "shortcut",
          .summary = "Follows a cycle, and takes the longest safe skip while a target is up",
          .options = {{"buffer", "3", "Cells that a skip leaves before the tail", 0, 10'000}},
          .make = construct<Shortcut>,
          .play = drive<Shortcut>,
          .needs_cycle = true};
}

}  // namespace snakepit
