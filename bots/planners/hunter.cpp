// Alpha-beta search over simultaneous moves, deepened until the budget is spent.
#include "snakepit/bots/planners/planner_kind.hpp"
#include "snakepit/bots/search/budget.hpp"
#include "snakepit/bots/search/territory.hpp"

namespace snakepit {
namespace {

constexpr int victory = 1'000'000;
constexpr int deepest = 60;

// It assumes the worst: that the rivals see its move before they make their own.
class Hunt {
 public:
  Hunt(const Board& board, const Snake& me, Budget budget)
      : model_(board, me), budget_(budget), history_(2 * 4 * model_.cells()) {}

  // The best move at the greatest depth that was finished, and that depth.
  std::pair<Direction, int> run() {
    std::pair<int, int> chosen{0, 0};
    for (int depth = 1; depth <= deepest; ++depth) {
      int worth = -2 * victory;
      int best = chosen.first;
      for (const int way : ways_of(0)) {
        const int found = answer(1, moves_with(way), depth, worth, 2 * victory);
        if (found <= worth) continue;
        worth = found;
        best = way;
      }
      // Against a rival who will find it every move may lose; then the one that lasts longest.
      if (budget_.spent() && depth > 1) break;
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
  Moves moves_with(int way) const { return {cell_after(0, way)}; }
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
    if (!budget_.spend() || depth == 0) return territory_.worth(model_);

    for (const int way : ways_of(0)) {
      const int worth = answer(1, moves_with(way), depth, alpha, beta);
      if (worth <= alpha) continue;
      alpha = worth;
      credit(0, way, depth * depth);
      if (alpha >= beta) break;
    }
    return alpha;
  }

  // The rivals from `snake` on add their moves. Only the nearest two try more than one.
  int answer(int snake, Moves moves, int depth, int alpha, int beta) {
    if (snake >= model_.snakes()) {
      model_.play(moves);
      const int worth = choose(depth - 1, alpha, beta);
      model_.take_back();
      return worth;
    }
    if (!model_.fighter(snake).alive) return answer(snake + 1, moves, depth, alpha, beta);
    Ways ways = ways_of(snake);
    if (snake > 2) {
      const auto* meeting =
          std::ranges::find(ways, moves[0], [&](int way) { return cell_after(snake, way); });
      ways = {{meeting != ways.end() ? *meeting : ways.all[0]}, 1};
    }
    for (const int way : ways) {
      moves[snake] = cell_after(snake, way);
      const int worth = answer(snake + 1, moves, depth, alpha, beta);
      if (worth >= beta) continue;
      beta = worth;
      credit(snake, way, depth * depth);
      if (alpha >= beta) break;
    }
    return beta;
  }

  BattleModel model_;
  Territory territory_;
  Budget budget_;
  std::vector<int> history_;
};

class Hunter final : public Planner {
 public:
  explicit Hunter(const PlannerSetup& setup)
      // A node costs a pass over the board, so a larger board than the usual gets fewer.
      : nodes_(1 + setup.number("effort") * 121L / std::max(121, setup.rules.size.cells())) {}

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
          .options = {{"effort", "1000", "Nodes that the search for one move may visit", 1,
                       100'000'000}},
          .make = construct<Hunter>,
          .rulesets = {&battle_ruleset}};
}

}  // namespace snakepit
