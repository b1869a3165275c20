#include "snakepit/bots/planners/planner_kind.hpp"
#include "snakepit/bots/search/battle_moves.hpp"
#include "snakepit/bots/search/survival.hpp"

namespace snakepit {
namespace {

class Random final : public Planner {
 public:
  explicit Random(const PlannerSetup& setup) : seed_(setup.seed) {}

  Direction choose(const Board& board, const Snake& me) override {
    std::array moves = all_directions;
    Dice(seed_, board.tick).shuffle<Direction>(moves);
    for (const Direction move : moves) {
      if (board.rules.ruleset->shared_board ? !is_deadly(board, me, move)
                                            : is_safe(board, me, move))
        return move;
    }
    return me.heading;
  }

 private:
  Seed seed_;
};

}  // namespace

PlannerKind random_kind() {
  return {.name = "random",
          .summary = "Makes any move that is not fatal at once",
          .make = construct<Random>,
          .rulesets = {all_rulesets().begin(), all_rulesets().end()}};
}

}  // namespace snakepit
