// What every planner in the table must do.
#include "snakepit/bots/planners/planner_kind.hpp"
#include "snakepit/bots/search/survival.hpp"
#include "support/checks.hpp"
#include "support/picture.hpp"
#include "support/planners.hpp"

namespace snakepit::test {
namespace {

std::vector<std::string> solo_planner_names() {
  std::vector<std::string> names;
  for (const PlannerKind& kind : all_planners()) {
    if (std::ranges::count(kind.rulesets, &snek_ruleset) > 0) names.push_back(quick_form_of(kind));
  }
  return names;
}

// Plays a game in which about one move in `upset` is replaced by a safe move at random.
std::vector<Direction> upset_game(const std::string& name, const Rules& rules, Seed seed,
                                  int upset) {
  Board board(rules, std::array{0}, seed);
  const Snake& snake = board.snakes[0];
  const auto planner = PlannerChoice(name).make(rules, seed);
  Dice dice(seed, 1'000'000);
  std::vector<Direction> chosen;
  while (snake.alive()) {
    Direction move = chosen.emplace_back(planner->choose(board, snake));
    if (board.tick % 16 == 0) {
      const Plan plan = planner->plan();
      const auto on_board = [&](Cell cell) {
        return rules.size.contains(cell) && !board.is_wall(cell);
      };
      EXPECT_TRUE(std::ranges::all_of(plan.path, on_board) &&
                  std::ranges::all_of(plan.cycle, on_board));
    }
    const Direction wrong = all_directions[dice.below(4)];
    if (upset > 0 && dice.one_in(upset) && is_safe(board, snake, wrong)) move = wrong;
    board.step(std::array{move}, seed);
  }
  return chosen;
}

class EveryPlanner : public testing::TestWithParam<std::string> {};

TEST_P(EveryPlanner, RepeatsItsGameOnAnyBoardAndAfterWrongMoves) {
  Seed seed = 0;
  for (const char* ruleset : {"snek", "classic"}) {
    for (const Size size : {Size{2, 2}, {2, 3}, {3, 3}, {9, 2}, {3, 8}, {5, 5}, {6, 6}, {4, 7}}) {
      for (const int upset : {0, 3, 25}) {
        const Rules rules = rules_for(ruleset, size);
        ++seed;
        EXPECT_EQ(upset_game(GetParam(), rules, seed, upset),
                  upset_game(GetParam(), rules, seed, upset))
            << "seed " << seed;
      }
    }
  }
}

TEST_P(EveryPlanner, RepeatsItsGameOnWalledMapsAndWithGrowth) {
  const bool needs_cycle = PlannerChoice(GetParam()).kind().needs_cycle;
  Seed seed = 0;
  for (const std::string_view rows :
       {"...... ...... ..##.. ..##.. ...... ......", "##.... .S.... ...*.* ..*...",
        "..... ..... .....", "#.... ..#.. ..... .##.#", ".#. .#. ..."}) {
    for (const RulesRequest& request :
         std::vector<RulesRequest>{{.name = "snek"},
                                   {.name = "classic"},
                                   {.name = "classic", .growth = 4},
                                   {.name = "classic", .solid_tail = true, .growth_step = 1},
                                   {.name = "classic", .growth = 1000}}) {
      const Rules rules = on_map(rows, request);
      if (needs_cycle && (rows.ends_with(".##.#") || rows.starts_with(".#."))) {
        EXPECT_THAT(refusal([&] { PlannerChoice(GetParam()).check_plays(rules); }),
                    testing::HasSubstr("is a dead end"));
        continue;
      }
      for (const int upset : {0, 4}) {
        ++seed;
        EXPECT_EQ(upset_game(GetParam(), rules, seed, upset),
                  upset_game(GetParam(), rules, seed, upset))
            << "seed " << seed;
      }
    }
  }
}

TEST_P(EveryPlanner, AnswersWhenTrapped) {
  for (const char* ruleset : {"snek", "classic"}) {
    const Board board = board_from("H<v* >^v. ^<<.", {.name = ruleset});
    const auto planner = PlannerChoice(GetParam()).make(board.rules, 0);
    EXPECT_EQ(planner->choose(board, board.snakes[0]), Direction::left);
  }
}

INSTANTIATE_TEST_SUITE_P(Table, EveryPlanner, testing::ValuesIn(solo_planner_names()));

}  // namespace
}  // namespace snakepit::test
