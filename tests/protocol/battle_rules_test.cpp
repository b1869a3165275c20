#include <fstream>
#include <set>

#include <nlohmann/json.hpp>

#include "snakepit/bots/planners/planner_kind.hpp"
#include "snakepit/protocol/game/battle.hpp"
#include "snakepit/protocol/game/game.hpp"
#include "snakepit/protocol/messages/json.hpp"
#include "support/allocations.hpp"
#include "support/checks.hpp"
#include "support/picture.hpp"
#include "support/planners.hpp"

namespace snakepit::test {
namespace {

struct BattleCase {
  const char* name;
  const char* variant;
  // For each snake, in the order of their heads.
  const char* before;
  int health;
  const char* moves;
  const char* after;
  // Each snake's end reason, or its length and health.
  const char* outcome;
};

// clang-format off
const std::vector<BattleCase> battle_cases{
  {"move", "standard", ">>H. ....", 50, "R", ".>>H ....", "3/49"},
  {"eat", "standard", ">>H* ....", 1, "R", ".>>H ....", "4/100"},
  {"starve", "standard", ">>H. ....", 1, "R", ".... ....", "timeout"},
  {"wall", "standard", ">>H. ....", 50, "U", ".... ....", "wall"},
  {"starving_comes_before_the_wall", "standard", ">>H. ....", 1, "U", ".... ....", "timeout"},
  {"reversing_is_carried_out", "standard", ">>H. ....", 50, "L", ".... ....", "self"},
  {"own_tail_moves_on", "standard", ">v H<", 50, "U", "Hv ^<", "4/49"},
  {"anothers_body", "standard", ">>H. >>H.", 50, "RU", ".>>H ....", "3/49 body"},
  {"anothers_tail_moves_on", "standard", ">>H. H<<.", 50, "RU", "H>>H ^<..", "3/49 3/49"},
  {"equal_heads", "standard", ">>H.H<< .......", 50, "RL", "....... .......", "head head"},
  {"longer_head_wins", "standard", ">>H.H<< ......^", 50, "RL", "...H<<< .......", "head 4/49"},
  {"heads_share_a_food", "standard", ">>H*H<< ......^", 50, "RL", "...H<<< .......", "head 5/100"},
  {"swapping_heads_hit_bodies", "standard", ">>HH<< ......", 50, "RL", "...... ......", "body body"},
  {"one_off_the_board_blocks_nobody", "standard", ">>H. >>H.", 50, "UU", "..H. .>^.", "wall 3/49"},
  {"one_that_crashes_still_blocks", "standard", ">>H. >>H.", 50, "LU", ".... ....", "self body"},
  {"hazard", "royale", ">>H# ....", 16, "R", ".>>H ....", "3/1"},
  {"hazard_kills", "royale", ">>H# ....", 15, "R", "...# ....", "hazard"},
  {"food_on_a_hazard", "royale", ">>H% ....", 2, "R", ".>>H ....", "4/100"},
  {"wrapped", "wrapped", ".>>H ....", 50, "R", "H.>? ....", "3/49"},
  {"constrictor", "constrictor", ">>H. ....", 50, "R", ".>>H ....", "4/100"},
};
// clang-format on

std::string outcome_of(const Board& board) {
  std::string text;
  for (const Snake& snake : board.snakes) {
    text += text.empty() ? "" : " ";
    text += snake.ended ? std::string(name_of(*snake.ended))
                        : std::to_string(snake.length()) + "/" + std::to_string(*snake.moves_left);
  }
  return text;
}

class BattleRule : public testing::TestWithParam<BattleCase> {};

TEST_P(BattleRule, Holds) {
  const BattleCase& rule = GetParam();
  Board board = board_from(rule.before, {.name = "battle", .variant = rule.variant});
  for (Snake& snake : board.snakes) snake.moves_left = rule.health;
  battle::move_snakes(board, moves_from(rule.moves));
  EXPECT_EQ(picture_of(board), rule.after);
  EXPECT_EQ(outcome_of(board), rule.outcome);
  for (const Snake& snake : board.snakes) {
    const std::set crashes{EndReason::wall, EndReason::self, EndReason::body};
    EXPECT_TRUE(board.size().contains(snake.head()));
    EXPECT_TRUE(!snake.ended || !crashes.contains(*snake.ended) || snake.moves == 0);
  }
}

INSTANTIATE_TEST_SUITE_P(Table, BattleRule, testing::ValuesIn(battle_cases),
                         [](const auto& row) { return row.param.name; });

void expect_official_outcome(const Field& step) {
  Board board(make_rules({.name = "battle",
                          .width = step["width"].whole(),
                          .height = step["height"].whole(),
                          .variant = step["variant"].text(),
                          .hazard_damage = step["hazard_damage"].optional_whole()}));
  std::vector<Direction> moves;
  for (const Field& snake : step["snakes"].list()) {
    board.add_snake(snake["player"].whole(), snake["body"].cells(), Direction::up).moves_left =
        snake["moves_left"].whole();
    moves.push_back(snake["move"].direction());
  }
  for (const Cell cell : step["food"].cells()) board.add_food({cell, 1});
  for (const Cell cell : step["hazards"].cells()) board.add_hazard(cell);
  battle::move_snakes(board, moves);

  for (const Field& expected : step["after"]["snakes"].list()) {
    const Snake& snake = board.snake_of(expected["player"].whole());
    EXPECT_EQ(snake.ended ? name_of(*snake.ended) : "", expected["reason"].text_or(""));
    if (snake.ended) continue;
    EXPECT_EQ(snake.body.cells(), expected["body"].cells());
    EXPECT_EQ(snake.moves_left, expected["moves_left"].whole());
  }
  std::vector<Cell> food(board.food.size());
  std::ranges::transform(board.food, food.begin(), &Food::at);
  EXPECT_THAT(food, testing::UnorderedElementsAreArray(step["after"]["food"].cells()));
}

void expect_official_outcomes(const char* variable, int count) {
  const char* path = std::getenv(variable);
  if (path == nullptr || *path == '\0') GTEST_SKIP() << variable << " names no file";
  std::ifstream file(path);
  int steps = 0;
  for (std::string line; std::getline(file, line); ++steps) {
    SCOPED_TRACE(line);
    expect_official_outcome(Field(Json::parse(line), ""));
  }
  EXPECT_EQ(steps, count);
}

TEST(Battle, AgreesWithTheOfficialEngine) {
  expect_official_outcomes("SNAKEPIT_BATTLE_STEPS", 772);
}

TEST(Battle, AgreesWithTheOfficialEngineOnStackedAndHealingHazards) {
  expect_official_outcomes("SNAKEPIT_HAZARD_STEPS", 388);
}

TEST(Battle, OpensOnFixedPointsWithFoodBesideEach) {
  for (const int side : {7, 11, 19}) {
    std::set<std::pair<int, int>> first_heads;
    for (Seed seed = 0; seed < 100; ++seed) {
      const Game game(rules_for("battle", {side, side}), 8, seed);
      const Board& board = game.board_of(0);
      const auto is_corner = [&](Cell cell) { return cell.x != side / 2 && cell.y != side / 2; };
      first_heads.emplace(board.snakes[0].head().x, board.snakes[0].head().y);
      ASSERT_EQ(board.food.size(), 9U);
      EXPECT_TRUE(board.has_food({side / 2, side / 2}) && !board.has_food({0, 0}));
      for (const Snake& snake : board.snakes) {
        const Cell food = board.food[snake.player].at;
        EXPECT_EQ(board.entries_on(snake.head()), 3);
        EXPECT_EQ(is_corner(snake.head()) == is_corner(board.snakes[0].head()), snake.player < 4);
        EXPECT_TRUE(std::abs(food.x - snake.head().x) == 1 &&
                    std::abs(food.y - snake.head().y) == 1);
        EXPECT_TRUE(food.x % (side - 1) == 0 || food.y % (side - 1) == 0);
      }
    }
    EXPECT_EQ(first_heads.size(), 8U);
  }
}

TEST(Battle, OpensElsewhereOnOneColour) {
  const Game game(rules_for("battle", {4, 4}), 8, 1);
  for (const Snake& snake : game.board_of(0).snakes)
    EXPECT_EQ((snake.head().x + snake.head().y) % 2, 0);
  EXPECT_EQ(game.board_of(0).food.size(), 8U);
  EXPECT_THAT(refusal([] { Game(rules_for("battle", {3, 3}), 6, 1); }), HasSubstr("1 to 5"));
  EXPECT_THAT(refusal([] { make_rules({.variant = "royale"}); }), HasSubstr("battle"));
}

TEST(Battle, FoodComesFourteenTimesInAHundredAndNeverBesideAHead) {
  int added = 0;
  for (Seed seed = 0; seed < 10'000; ++seed) {
    Board board = board_from(">>H.. *....", {.name = "battle"});
    board.step(moves_from("R"), seed);
    for (const Food& food : board.new_food()) {
      ASSERT_TRUE(board.is_free(food.at) && distance(food.at, {3, 0}) > 1 &&
                  food.at != (Cell{0, 1}));
      ++added;
    }
  }
  EXPECT_NEAR(added, 1400, 80);
}

TEST(Battle, RanksTheLongerSurvivorThenTheLaterOut) {
  Game game(make_rules({.name = "battle", .max_ticks = 2}), 4, 0);
  const auto toward_food = [&](int player) {
    return direction_to(game.snake_of(player).head(), game.board_of(0).food[player].at);
  };
  game.retire(3, EndReason::forfeit);
  game.step(std::array{toward_food(0), Direction::up, Direction::up, Direction::up});
  const bool food_on_left = game.board_of(0).has_food(game.snake_of(1).head() + Direction::left);
  const Direction fasting = food_on_left ? Direction::right : Direction::left;
  game.step(std::array{toward_food(0), fasting, Direction::down, Direction::up});
  ASSERT_TRUE(game.over());
  game.conclude();
  EXPECT_EQ(game.snake_of(1).ended, EndReason::survived);
  EXPECT_THAT(game.ranks(), ElementsAre(1, 2, 3, 4));
}

void expect_consistent_battle(const Board& board) {
  CellMap<int> entries(board.size());
  for (const Snake& snake : board.snakes) {
    for (int i = 0; snake.alive() && i < snake.length(); ++i) ++entries[snake.body[i]];
  }
  for (int number = 0; number < board.size().cells(); ++number) {
    ASSERT_EQ(board.entries_on(board.size().cell(number)), entries[board.size().cell(number)]);
  }
  EXPECT_TRUE(board.rules.variant != Variant::constrictor || board.food.empty());
  if (board.size().width == 11 && board.tick <= 25) {
    EXPECT_EQ(board.hazards.size(),
              board.rules.variant == Variant::royale && board.tick == 25 ? 11U : 0U);
  }
}

TEST(Battle, EveryPlannerPlaysEveryVariantWithoutAllocatingInTheStep) {
  Seed seed = 0;
  for (const char* variant : {"standard", "wrapped", "constrictor", "royale"}) {
    for (const Size size : {Size{2, 2}, {5, 3}, {11, 11}}) {
      const Rules rules = make_rules({"battle", size.width, size.height, {}, {}, variant, 120});
      Game game(rules, most_players(rules), ++seed);
      std::vector<std::unique_ptr<Planner>> planners;
      while (std::ssize(planners) < game.players()) {
        for (const PlannerKind& kind : all_planners()) {
          if (std::ranges::count(kind.rulesets, &battle_ruleset) == 0) continue;
          planners.push_back(PlannerChoice(quick_form_of(kind)).make(rules, planners.size()));
        }
      }
      for (std::vector<Direction> moves(game.players()); !game.over();) {
        for (const Snake& snake : game.board_of(0).snakes) {
          if (snake.alive())
            moves[snake.player] = planners[snake.player]->choose(game.board_of(0), snake);
        }
        const long before = allocations_so_far();
        game.step(moves);
        ASSERT_EQ(allocations_so_far(), before);
        expect_consistent_battle(game.board_of(0));
      }
    }
  }
}

}  // namespace
}  // namespace snakepit::test
