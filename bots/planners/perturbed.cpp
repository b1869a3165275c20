// Tapsell, "Nokia 6110 Part 3: Algorithms".
#include "snakepit/bots/planners/planner_kind.hpp"
#include "snakepit/bots/search/map_tour.hpp"
#include "snakepit/bots/search/maze.hpp"
#include "snakepit/bots/search/skipping.hpp"

namespace snakepit {
namespace {

class Perturbed final : public Planner {
 public:
  explicit Perturbed(const PlannerSetup& setup)
      : cycle_(setup.rules, tour_for(setup)),
        skips_(cycle_, setup.rules.size),
        buffer_(setup.number("buffer")),
        stop_length_(setup.rules.open_cells() * setup.number("until") / 100) {}

  Direction choose(const Board& board, const Snake& me) override {
    const bool may_skip =
        !board.food.empty() && length_after(me, board.food.front()) <= stop_length_;
    return skips_.longest(board, me, may_skip ? allowed_skip(me, board.food.front()) : 0);
  }

  Plan plan() const override { return skips_.plan(); }

 private:
  static std::vector<Cell> tour_for(const PlannerSetup& setup) {
    if (setup.word("cycle") != "maze") return usual_tour(setup.rules);
    const Dice dice(setup.seed, 0);
    return setup.rules.map.walls().empty() ? maze_tour(setup.rules.size, dice)
                                           : random_map_tour(*setup.rules.map.picture, dice);
  }

  static int length_after(const Snake& me, const Food& meal) {
    return me.length() + me.growing + meal.growth;
  }

  // Tail, body and head stay in the cycle's order.
  int allowed_skip(const Snake& me, const Food& target) const {
    const int to_tail = gap_to_tail(cycle_, me);
    const int to_target = gap_to_target(cycle_, me, target.at);
    int room = to_tail - me.growing - buffer_;
    if (to_target < to_tail) {
      room -= target.growth;
      // The paper's allowance for when the next target is likely to land before the tail as well.
      if ((to_tail - to_target) * 4 > cycle_.length() - length_after(me, target)) room -= 10;
    }
    return std::min(room, to_target);
  }

  Cycle cycle_;
  Skips skips_;
  int buffer_;
  int stop_length_;
};

}  // namespace

PlannerKind perturbed_kind() {
  return {
      .name = "perturbed",
      .summary = "Follows a random cycle, with shortcuts that keep its body in the cycle's order",
      .options = {{"cycle", "maze", "The cycle's shape", 0, -1, {"maze", "zigzag"}},
                  {"buffer", "3", "Cells that a shortcut leaves before the tail", 0, 10'000},
                  {"until", "50", "Percent of the board at which shortcuts stop", 0, 100}},
      .make = construct<Perturbed>,
      .play = drive<Perturbed>,
      .needs_cycle = true};
}

}  // namespace snakepit
