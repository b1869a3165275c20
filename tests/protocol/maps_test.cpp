#include <map>
#include <set>

#include <nlohmann/json.hpp>

#include "snakepit/protocol/game/battle.hpp"
#include "snakepit/protocol/game/game.hpp"
#include "snakepit/protocol/messages/game_json.hpp"
#include "support/allocations.hpp"
#include "support/checks.hpp"
#include "support/picture.hpp"

namespace snakepit::test {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;
using testing::Pair;

TEST(Map, MistakesAreNamedByRowAndColumn) {
  for (const auto& [rows, cause] : std::vector<std::pair<const char*, const char*>>{
           {".... ..x.", "row 2, column 3, has \"x\""},
           {".... .█..", "row 2, column 2, has \"█\""},
           {".... .1..", "row 2, column 2"},
           {".... ... ....", "row 2, column 4, has a row of 3"},
           {"....  ....", "row 2, column 1, has a row of 0"},
           {".#.. ##.. ....", "row 1, column 1, has an open cell that cannot be reached"},
           {".... .~..", "row 2, column 2, has a hazard"},
           {"....", "at least 2 rows"},
           {"## #.", "2 open cells"}}) {
    EXPECT_THAT(refusal([rows = rows] { on_map(rows); }), HasSubstr(cause));
  }
  EXPECT_THAT(refusal([] { on_map(".. ..", {.width = 5}); }), HasSubstr("the map is 2x2"));
  EXPECT_THAT(refusal([] { make_rules({.map = "pilars"}); }),
              HasSubstr("did you mean \"pillars\""));
  EXPECT_THAT(refusal([] { make_rules({.map = "royale"}); }), HasSubstr("for the rules battle"));
  EXPECT_THAT(refusal([] { make_rules({.growth = 2}); }), HasSubstr("of the rules classic"));
  EXPECT_THAT(refusal([] { Game(on_map("S. .S", {.name = "battle"}), 3, 0); }),
              HasSubstr("an S on this map"));
  EXPECT_EQ(on_map(".#. .#.", {.name = "battle", .variant = "wrapped"}).open_cells(), 4);
}

TEST(Map, OneGameHasOneForm) {
  EXPECT_EQ(make_rules({.name = "battle", .map = "royale"}),
            make_rules({.name = "battle", .variant = "royale"}));
  EXPECT_EQ(rules_json(make_rules({.name = "classic", .growth = 1, .map = "standard"})),
            rules_json(make_rules({.name = "classic"})));
  for (const BuiltInMap& map : built_in_maps()) {
    const Rules rules = make_rules(
        {.name = "battle", .variant = "wrapped", .min_food = 3, .map = std::string(map.name)});
    const Json json = parse_json(rules_json(rules));
    EXPECT_EQ(read_rules(Field(json, "")), rules) << map.name;
  }
}

TEST(Map, WallsEndAGameAndFoodAndStartsKeepToTheirCells) {
  for (const char* name : {"snek", "classic", "battle"}) {
    for (Seed seed = 0; seed < 50; ++seed) {
      Game game(on_map("*.#.* .S... #...#", {.name = name}), 1, seed);
      const Snake& snake = game.snake_of(0);
      EXPECT_EQ(snake.head(), (Cell{1, 1}));
      for (const Direction move : moves_from("RDRULDRULU")) {
        for (const Food& food : game.board_of(0).food)
          EXPECT_TRUE(food.at.x % 4 == 0 && food.at.y == 0);
        const long before = allocations_so_far();
        game.step(std::array{move});
        ASSERT_EQ(allocations_so_far(), before);
      }
      EXPECT_EQ(snake.ended, EndReason::wall) << name;
      EXPECT_EQ(snake.moves, 9);
    }
  }
}

TEST(Growth, TheTailStaysFromTheMealOnAndMealsAddUp) {
  Board board(make_rules({.name = "classic", .growth = 3, .growth_step = 2}));
  const Snake& snake = board.add_snake(0, std::array{Cell{0, 0}}, Direction::right);
  board.add_food({{1, 0}, 1, 3});
  std::vector<std::pair<int, int>> seen;
  for (int tick = 0; tick < 9; ++tick) {
    board.step(moves_from("R"), 1);
    seen.emplace_back(snake.length(), snake.growing);
    const Food apple = board.food.front();
    EXPECT_EQ(apple.growth, tick == 0 ? 5 : 7);
    board.remove_food(apple.at);
    board.add_food({tick == 0 ? Cell{2, 0} : Cell{9, 9}, 1, apple.growth});
  }
  EXPECT_THAT(seen, ElementsAre(Pair(2, 2), Pair(3, 6), Pair(4, 5), Pair(5, 4), Pair(6, 3),
                                Pair(7, 2), Pair(8, 1), Pair(9, 0), Pair(9, 0)));
}

TEST(Growth, AGrowingTailIsSolid) {
  for (const int growing : {0, 1}) {
    Board board = board_from("Hv. ^<*", {.name = "classic"});
    board.snakes[0].growing = growing;
    board.step(moves_from("R"), 0);
    EXPECT_EQ(board.snakes[0].alive(), growing == 0);
  }
}

// The ticks at which the number of layers changes, and that number, on a board without snakes.
std::map<int, std::size_t> hazard_counts(RulesRequest request, int ticks, Seed seed = 1) {
  request.name = "battle";
  Board board(make_rules(request), {}, seed);
  std::map<int, std::size_t> counts{{0, board.hazards.size()}};
  while (board.tick < ticks) {
    board.step({}, seed);
    if (board.hazards.size() != counts.rbegin()->second) counts[board.tick] = board.hazards.size();
  }
  return counts;
}

TEST(ChangingMap, KeepsItsTimes) {
  EXPECT_THAT(
      hazard_counts({.map = "sinkholes"}, 300),
      ElementsAre(Pair(0, 0), Pair(2, 1), Pair(27, 6), Pair(52, 27), Pair(77, 72), Pair(102, 149)));
  EXPECT_EQ(hazard_counts({.width = 7, .height = 7, .shrink_every = 3, .map = "sinkholes"}, 99)
                .rbegin()
                ->first,
            8);
  EXPECT_EQ(hazard_counts({.width = 19, .height = 19, .shrink_every = 3, .map = "sinkholes"}, 99)
                .rbegin()
                ->first,
            20);
  EXPECT_THAT(hazard_counts({.map = "healing_pools"}, 99),
              ElementsAre(Pair(0, 2), Pair(26, 1), Pair(51, 0)));
  EXPECT_THAT(hazard_counts({.shrink_every = 10, .map = "royale"}, 19),
              ElementsAre(Pair(0, 0), Pair(10, 11)));
  EXPECT_EQ(hazard_counts({.map = "hz_spiral"}, 900).rbegin()->second, 121U);
}

TEST(ChangingMap, TheSpiralGoesUpAndThenClockwise) {
  std::set<int> columns;
  for (Seed seed = 0; seed < 50; ++seed) {
    Board board(make_rules({.name = "battle", .map = "hz_spiral"}), {}, seed);
    while (board.tick < 33) board.step({}, seed);
    std::vector<Direction> steps;
    for (std::size_t i = 1; i < board.hazards.size(); ++i)
      steps.push_back(direction_to(board.hazards[i - 1], board.hazards[i]));
    EXPECT_EQ(steps, moves_from("URDDLLUUUR"));
    columns.insert(board.hazards[0].x);
  }
  EXPECT_THAT(columns, ElementsAre(3, 4, 5, 6, 7));
}

TEST(ChangingMap, ASnailsTrailIsAsDeepAsItWasLongAndFades) {
  Board board(make_rules({.name = "battle", .food_chance = 0, .min_food = 0, .map = "snail_mode"}));
  Snake& snake =
      board.add_snake(0, std::array{Cell{1, 0}, Cell{0, 0}, Cell{0, 0}}, Direction::right);
  snake.moves_left = 100;
  std::vector<int> depths;
  for (int tick = 0; tick < 5; ++tick) {
    board.step(moves_from("R"), 0);
    depths.push_back(board.hazard_depth({0, 0}));
  }
  EXPECT_THAT(depths, ElementsAre(0, 3, 2, 1, 0));
  EXPECT_EQ(board.hazards.size(), 6U);

  Board ring = board_from("Hv ^<", {.name = "battle", .map = "snail_mode"});
  ring.snakes[0].moves_left = 100;
  ring.step(moves_from("R"), 0);
  EXPECT_TRUE(ring.snakes[0].alive() && ring.hazards.empty());
}

TEST(Battle, FoodFollowsItsSettings) {
  const auto food_after = [](RulesRequest request, int ticks) {
    request.name = "battle";
    Board board(make_rules(request), {}, 1);
    while (board.tick < ticks) board.step({}, 1);
    return board.food.size();
  };
  EXPECT_EQ(food_after({.min_food = 9}, 1), 9U);
  EXPECT_EQ(food_after({.food_chance = 1, .min_food = 0}, 999), 1U);
  EXPECT_EQ(food_after({.min_food = 9, .map = "empty"}, 99), 0U);
  EXPECT_EQ(food_after({.min_food = 999}, 1), 121U);
}

TEST(Battle, SixteenSnakesStartRoundTheQuarters) {
  const Game game(make_rules({.name = "battle"}), 16, 3);
  std::set<std::pair<int, int>> heads;
  std::set<std::pair<bool, bool>> first_quarters;
  for (const Snake& snake : game.board_of(0).snakes) {
    const auto [x, y] = snake.head();
    heads.emplace(x, y);
    if (snake.player < 4) first_quarters.emplace(x > 5, y > 5);
    EXPECT_TRUE((std::set{1, 4, 6, 9}.contains(x) && std::set{1, 4, 6, 9}.contains(y)));
  }
  EXPECT_EQ(heads.size(), 16U);
  EXPECT_EQ(first_quarters.size(), 4U);
}

}  // namespace
}  // namespace snakepit::test
