// Properties that hold for any game.
#include <set>

#include <rapidcheck.h>

#include "snakepit/bots/planners/planner_kind.hpp"
#include "snakepit/protocol/game/game.hpp"
#include "support/allocations.hpp"
#include "support/checks.hpp"
#include "support/picture.hpp"

namespace snakepit::test {
namespace {

template <typename Property>
void check_property(Property property) {
  setenv("RC_PARAMS", "seed=20 max_success=150", 1);
  EXPECT_TRUE(rc::check(property));
}

Rules any_solo_rules() {
  return make_rules({.name = *rc::gen::element<std::string>("snek", "classic"),
                     .width = *rc::gen::inRange(2, 9),
                     .height = *rc::gen::inRange(2, 9),
                     .solid_tail = *rc::gen::arbitrary<bool>()});
}

void assert_consistent(const Board& board) {
  const Snake& snake = board.snakes[0];
  CellMap<int> covered(board.size());
  for (int i = 0; i < snake.length(); ++i) {
    RC_ASSERT(board.size().contains(snake.body[i]) && ++covered[snake.body[i]] == 1);
    RC_ASSERT(i == 0 || distance(snake.body[i - 1], snake.body[i]) == 1);
  }
  for (int number = 0; number < board.size().cells(); ++number) {
    const Cell cell = board.size().cell(number);
    RC_ASSERT(board.is_free(cell) == (covered[cell] == 0));
  }
  RC_ASSERT(snake.length() == snake.eaten + 1);
  RC_ASSERT(snake.moves_left.has_value() == !board.food.empty());
  RC_ASSERT((snake.ended == EndReason::filled) == (snake.length() == board.size().cells()));
  if (board.rules.ruleset == &classic_ruleset && snake.alive()) {
    RC_ASSERT(board.food.size() == 1U && board.is_free(board.food[0].at));
  }
}

TEST(AnyGame, KeepsItsBoardConsistentAndEnds) {
  check_property([](Seed seed) {
    Board board(any_solo_rules(), std::array{0}, seed);
    const char* name = *rc::gen::element<const char*>("random", "bfs", "shortcut");
    const auto planner = PlannerChoice(name).make(board.rules, seed);
    while (board.snakes[0].alive()) {
      RC_ASSERT(board.tick < 100'000);
      board.step(std::array{planner->choose(board, board.snakes[0])}, seed);
      assert_consistent(board);
    }
  });
}

TEST(AnyGame, IsTheSameAloneAsInARace) {
  check_property([](Seed seed) {
    const Rules rules = any_solo_rules();
    Game alone(rules, 1, seed);
    Game race(rules, 2, seed);
    const auto mine = PlannerChoice("bfs").make(rules, 0);
    const auto rival = PlannerChoice("random").make(rules, seed);
    while (!alone.over()) {
      const Direction move = mine->choose(alone.board_of(0), alone.snake_of(0));
      alone.step(std::array{move});
      race.step(std::array{rival->choose(race.board_of(0), race.snake_of(0)), move});
      RC_ASSERT(picture_of(alone.board_of(0)) == picture_of(race.board_of(1)));
    }
  });
}

TEST(Step, NeverAllocates) {
  for (const char* name : {"snek", "classic"}) {
    Game game(make_rules({.name = name, .timeout = 1000}), 1, 3);
    const auto planner = PlannerChoice("hamilton").make(game.rules(), 0);
    while (!game.over()) {
      const std::array moves{planner->choose(game.board_of(0), game.snake_of(0))};
      const long before = allocations_so_far();
      game.step(moves);
      ASSERT_EQ(allocations_so_far(), before);
    }
    EXPECT_EQ(game.snake_of(0).ended, EndReason::filled);
    EXPECT_GT(allocations_so_far(), 0);
  }
}

TEST(Dice, AreSplitMix64) {
  // Seed 0 and stream 0 leave the state at 0, for which the first outputs are well known.
  Dice dice(0, 0);
  EXPECT_EQ(dice.next(), 0xE220A8397B1DCDAFU);
  EXPECT_EQ(dice.next(), 0x6E789E6AA1B965F4U);
}

TEST(Dice, DifferBetweenNeighbouringSeedsAndTicks) {
  std::set<std::uint64_t> rolls;
  for (Seed seed = 0; seed < 50; ++seed) {
    for (int tick = 0; tick < 50; ++tick) rolls.insert(Dice(seed, tick).next());
  }
  EXPECT_EQ(rolls.size(), 2500U);
}

}  // namespace
}  // namespace snakepit::test
