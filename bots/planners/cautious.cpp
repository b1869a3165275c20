#include <tuple>

#include "snakepit/bots/planners/planner_kind.hpp"
#include "snakepit/bots/search/battle_moves.hpp"

namespace snakepit {
namespace {

class Cautious final : public Planner {
 public:
  explicit Cautious(const PlannerSetup& setup)
      : seed_(setup.seed), hunger_(setup.number("hungry")) {}

  Direction choose(const Board& board, const Snake& me) override {
    hungry_ = me.moves_left.value_or(battle::full_health) <= hunger_;
    std::array moves = all_directions;
    Dice(seed_, board.tick).shuffle<Direction>(moves);
    Direction best = me.heading;
    std::optional<Appeal> most;
    for (const Direction move : moves) {
      if (is_deadly(board, me, move)) continue;
      const Appeal appeal = appeal_of(board, me, battle::neighbour(board.rules, me.head(), move));
      if (appeal <= most) continue;
      most = appeal;
      best = move;
    }
    return best;
  }

  Plan plan() const override { return {.stage = hungry_ ? "looking for food" : "keeping room"}; }

 private:
  using Appeal = std::tuple<bool, bool, int, int, int, int>;

  // In order: room for its own body, no head to meet, food if hungry, the least damage, the most
  // room.
  Appeal appeal_of(const Board& board, const Snake& me, Cell next) const {
    const Surroundings around = survey(board, next);
    const int to_food = hungry_ ? around.moves_to_food.value_or(board.size().cells()) : 0;
    return {around.room >= me.length(),
            !is_contested(board, me, next),
            -to_food,
            -std::max(0, board.hazard_depth(next) * board.rules.hazard_damage),
            around.room,
            snugness(board, next)};
  }

  // Where tails never move on, keeping to the walls wastes the least room.
  static int snugness(const Board& board, Cell cell) {
    if (!board.rules.tails_stay()) return 0;
    return static_cast<int>(std::ranges::count_if(
        all_directions, [&](Direction way) { return !board.is_free(cell + way); }));
  }

  Seed seed_;
  int hunger_;
  bool hungry_ = false;
};

}  // namespace

PlannerKind cautious_kind() {
  return {.name = "cautious",
          .summary = "Avoids deadly cells, prefers room, and eats when it is hungry",
          .options = {{"hungry", "50", "The moves_left at which it looks for food", 0, 100}},
          .make = construct<Cautious>,
          .rulesets = {&battle_ruleset}};
}

}  // namespace snakepit
