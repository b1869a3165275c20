// Alpha-beta search over simultaneous moves, deepened until the budget is spent.
#include <bit>

#include "snakepit/bots/planners/planner_kind.hpp"
#include "snakepit/bots/search/battle_worth.hpp"
#include "snakepit/bots/search/budget.hpp"

namespace snakepit {
namespace {

constexpr int victory = 1'000'000;
constexpr int deepest = 60;

// It assumes the worst: that the rivals see its move before they make their own.
class Hunt {
 public:
  Hunt(const Board& board, const Snake& me, Budget budget)
      : model_(board, me),
        territory_(make_territory(board, model_)),
        budget_(budget),
        history_(2 * 4 * model_.cells()) {}

  // The best move, and the greatest depth that was finished.
  std::pair<Direction, int> run() {
    std::pair<int, int> chosen{0, 0};
    for (int depth = 1; depth <= deepest; ++depth) {
      int worth = -2 * victory;
      int best = chosen.first;
      for (const int way : ways_of(0)) {
        const int found = answer(way, depth, worth, 2 * victory);
        if (budget_.spent() && depth > 1) break;
        if (found <= worth) continue;
        worth = found;
        best = way;
      }
      // Against a rival who will find it every move may lose; then the one that lasts longest.
      if (budget_.spent() && depth > 1) {
        // The moves that it got through still count, unless they all lose.
        if (worth > -victory / 4) chosen.first = best;
        break;
      }
      chosen = {best, depth};
      credit(0, best, 1000 * depth);
      if (std::abs(worth) > victory / 2 + deepest) break;
    }
    return {all_directions[chosen.first], chosen.second};
  }

 private:
  using Moves = std::array<int, battle::max_snakes>;

  struct Ways {
    std::array<int, 4> all{};
    int count = 0;

    const int* begin() const { return all.data(); }
    const int* end() const { return all.data() + count; }
  };

  int cell_after(int snake, int way) const {
    return model_.neighbours(model_.fighter(snake).head)[way];
  }
  int& history_of(int snake, int way) {
    return history_[(model_.fighter(snake).head * 2 + (snake == 0 ? 0 : 1)) * 4 + way];
  }
  void credit(int snake, int way, int amount) { history_of(snake, way) += amount; }

  // Those that are not blocked, the ones that have done well from this cell first. At least one.
  Ways ways_of(int snake) {
    Ways ways;
    for (int way = 0; way < 4; ++way) {
      if (!model_.is_open(cell_after(snake, way), 1)) continue;
      int place = ways.count++;
      for (; place > 0 && history_of(snake, ways.all[place - 1]) < history_of(snake, way);
           --place) {
        ways.all[place] = ways.all[place - 1];
      }
      ways.all[place] = way;
    }
    ways.count = std::max(1, ways.count);
    return ways;
  }

  int choose(int depth, int alpha, int beta) {
    int rivals = 0;
    for (int snake = 1; snake < model_.snakes(); ++snake)
      rivals += model_.fighter(snake).alive ? 1 : 0;
    // The sooner a win and the later a loss, the better. Dying together is only half as bad.
    if (!model_.fighter(0).alive) return -(rivals == 0 ? victory / 2 : victory) - depth;
    if (rivals == 0 && model_.snakes() > 1) return victory + depth;
    if (!budget_.spend() || depth == 0) return battle_worth(model_, *territory_);

    for (const int way : ways_of(0)) {
      const int worth = answer(way, depth, alpha, beta);
      if (worth <= alpha) continue;
      alpha = worth;
      credit(0, way, depth * depth);
      if (alpha >= beta) break;
    }
    return alpha;
  }

  // Where a rival goes if it takes no notice of us: into the open, and to food.
  int usual_cell(int snake) const {
    int best = cell_after(snake, 0);
    int most = -victory;
    for (const int cell : model_.neighbours(model_.fighter(snake).head)) {
      if (!model_.is_open(cell, 1)) continue;
      int appeal = (model_.has_food(cell) ? 2 : 0) - (model_.is_hazard(cell) ? 1 : 0);
      for (const int next : model_.neighbours(cell)) appeal += model_.is_open(next, 2) ? 1 : 0;
      if (appeal <= most) continue;
      most = appeal;
      best = cell;
    }
    return best;
  }

  // The rivals that try every move, as bits: the nearest, and up to two more that are close.
  unsigned attackers(int depth) const {
    const int close = depth > 1 ? 6 : 4;
    unsigned chosen = 0;
    std::pair<int, int> nearest{victory, 0};
    for (int snake = 1; snake < model_.snakes(); ++snake) {
      if (!model_.fighter(snake).alive) continue;
      const int apart = model_.snakes() > 2 ? model_.heads_apart(0, snake) : 0;
      nearest = std::min(nearest, {apart, snake});
      if (apart <= close && std::popcount(chosen) < 3) chosen |= 1U << snake;
    }
    return nearest.second == 0 ? 0 : chosen | 1U << nearest.second;
  }

  // The worth of our move, after the rivals' best answer.
  int answer(int way, int depth, int alpha, int beta) {
    Moves moves{cell_after(0, way)};
    const unsigned rivals = attackers(depth);
    for (int snake = 1; snake < model_.snakes(); ++snake) {
      if (model_.fighter(snake).alive && (rivals >> snake & 1U) == 0)
        moves[snake] = usual_cell(snake);
    }
    return attack(rivals, moves, depth, alpha, beta);
  }

  int attack(unsigned rivals, Moves& moves, int depth, int alpha, int beta) {
    if (rivals == 0) {
      model_.play(moves);
      const int worth = choose(depth - 1, alpha, beta);
      model_.take_back();
      return worth;
    }
    const int snake = std::countr_zero(rivals);
    for (const int way : ways_of(snake)) {
      moves[snake] = cell_after(snake, way);
      const int worth = attack(rivals & (rivals - 1), moves, depth, alpha, beta);
      if (worth >= beta) continue;
      beta = worth;
      credit(snake, way, depth * depth);
      if (alpha >= beta) break;
    }
    return beta;
  }

  BattleModel model_;
  std::unique_ptr<Territory> territory_;
  Budget budget_;
  std::vector<int> history_;
};

class Hunter final : public Planner {
 public:
  explicit Hunter(const PlannerSetup& setup) : nodes_(setup.number("effort")) {
    // A node costs a flood over the board, so a larger board than the usual gets fewer.
    const int cells = setup.rules.size.cells();
    if (cells > Territory::quick_cells) nodes_ = 1 + nodes_ * Territory::quick_cells / (4L * cells);
  }

  Direction choose(const Board& board, const Snake& me) override {
    const auto [move, depth] = Hunt(board, me, Budget(nodes_, deadline())).run();
    depth_ = depth;
    return move;
  }

  Plan plan() const override { return {.stage = "looked " + std::to_string(depth_) + " ahead"}; }

 private:
  long nodes_;
  int depth_ = 0;
};

}  // namespace

PlannerKind hunter_kind() {
  return {.name = "hunter",
          .summary = "Searches everybody's moves, for the most territory and the longer body",
          .options = {{"effort", "4000", "Nodes that the search for one move may visit", 1,
                       100'000'000}},
          .make = construct<Hunter>,
          .rulesets = {&battle_ruleset},
          .revision = 2};
}

}  // namespace snakepit
