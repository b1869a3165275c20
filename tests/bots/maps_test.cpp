// Planners on maps, and with growth.
#include <set>

#include "snakepit/bots/planners/planner_kind.hpp"
#include "snakepit/bots/search/map_tour.hpp"
#include "snakepit/bots/search/maze.hpp"
#include "snakepit/protocol/game/game.hpp"
#include "support/checks.hpp"
#include "support/picture.hpp"
#include "support/planners.hpp"

namespace snakepit::test {
namespace {

using MapRows = std::vector<std::string>;

// Blocks that grow out from one, at a random offset from the edge.
MapRows random_blocks(Dice& dice) {
  const Size blocks{1 + dice.below(5), 1 + dice.below(5)};
  const Cell origin{dice.below(2), dice.below(2)};
  MapRows rows(2 * blocks.height + 2, std::string(2 * blocks.width + 2, '#'));
  Cell block;
  for (int step = 0; step < 3 * blocks.cells(); ++step) {
    for (const int y : {0, 1})
      rows[origin.y + 2 * block.y + y].replace(origin.x + 2 * block.x, 2, "..");
    if (const Cell next = block + all_directions[dice.below(4)]; blocks.contains(next))
      block = next;
  }
  return rows;
}

// Walls up U-turns of a random tour, as Tapsell suggests.
MapRows random_u_turns(Size size, int count, Dice& dice) {
  std::vector<Cell> tour = maze_tour(size, dice);
  MapRows rows(size.height, std::string(size.width, '.'));
  for (int tries = 0; count > 0 && tries < 10'000; ++tries) {
    const int at = dice.below(static_cast<int>(tour.size()) - 3);
    if (distance(tour[at], tour[at + 3]) != 1) continue;
    for (const Cell cell : {tour[at + 1], tour[at + 2]}) rows[cell.y][cell.x] = '#';
    tour.erase(tour.begin() + at + 1, tour.begin() + at + 3);
    --count;
  }
  return rows;
}

Snake snake_at_the_end(const std::string& name, const Rules& rules, Seed seed) {
  Board board(rules, std::array{0}, seed);
  const auto planner = PlannerChoice(name).make(rules, seed);
  while (board.snakes[0].alive())
    board.step(std::array{planner->choose(board, board.snakes[0])}, seed);
  return board.snakes[0];
}

TEST(CyclePlanners, FillEveryMapOfBlocksOrUTurns) {
  for (Seed seed = 0; seed < 100; ++seed) {
    Dice dice(seed, 0);
    const MapRows rows =
        seed % 2 == 0 ? random_blocks(dice) : random_u_turns({8, 6}, 1 + dice.below(6), dice);
    const Rules rules = make_rules({.name = "classic", .map = rows});
    for (const PlannerKind& kind : all_planners()) {
      if (!kind.needs_cycle) continue;
      EXPECT_EQ(snake_at_the_end(quick_form_of(kind), rules, seed).ended, EndReason::filled)
          << kind.name << ", seed " << seed;
    }
  }
}

TEST(MapTour, IsFoundPastManyUTurns) {
  for (Seed seed = 0; seed < 200; ++seed) {
    Dice dice(seed, 0);
    const int side = seed < 190 ? 8 + 2 * dice.below(8) : 60;
    const Picture picture(random_u_turns({side, side}, 1 + dice.below(side * side / 8), dice));
    std::vector<Cell> tour;
    EXPECT_NO_THROW(tour = map_tour(picture)) << "seed " << seed;
    EXPECT_TRUE(is_closed_tour(tour, picture.size));
    EXPECT_EQ(tour.size() + picture.walls.size(), static_cast<std::size_t>(side * side));
  }
}

TEST(CyclePlanners, AreRefusedWithTheReason) {
  const auto reason = [](const char* rows) {
    return refusal([&] { PlannerChoice("hamilton").check_plays(on_map(rows)); });
  };
  EXPECT_THAT(reason("#... .... .... ...#"), testing::HasSubstr("6 dark open cells and 8 light"));
  EXPECT_THAT(reason("..##.. ...... ##..##"), testing::HasSubstr("finds none on this map"));
}

TEST(Growth, ThoseThatKeepACycleStillFillTheBoard) {
  for (Seed seed = 0; seed < 10; ++seed) {
    for (const char* map : {"standard", "ring"}) {
      const Rules rules = make_rules(
          {.name = "classic", .growth = 1 + static_cast<int>(seed), .growth_step = 1, .map = map});
      for (const char* name : {"hamilton", "repair", "sprint:effort=20"})
        EXPECT_EQ(snake_at_the_end(name, rules, seed).ended, EndReason::filled) << name << seed;
    }
  }
}

TEST(Growth, PerturbedLeavesRoomForWhatItIsOwed) {
  const auto skips = [](int growing, int apple) {
    Board board(make_rules({.name = "classic", .growth = 2}));
    Snake& snake = board.add_snake(0, std::array{Cell{0, 1}, Cell{0, 0}}, Direction::down);
    snake.growing = growing;
    board.add_food({{5, 5}, 1, apple});
    return PlannerChoice("perturbed:cycle=zigzag,buffer=50")
               .make(board.rules, 0)
               ->choose(board, snake) == Direction::right;
  };
  EXPECT_TRUE(skips(10, 10));
  EXPECT_FALSE(skips(20, 10));
  EXPECT_FALSE(skips(10, 20));
}

TEST(BattlePlanners, PlayEveryMapAndVariantWithAnyNumberOfSnakes) {
  Seed seed = 0;
  for (const BuiltInMap& map : built_in_maps()) {
    for (const char* variant : {"standard", "wrapped", "constrictor", "wrapped_constrictor"}) {
      const Rules rules = make_rules({.name = "battle",
                                      .variant = variant,
                                      .max_ticks = 60,
                                      .hazard_damage = ++seed % 3 == 0 ? -20 : 30,
                                      .shrink_every = 5,
                                      .map = std::string(map.name)});
      Game game(rules, std::min(most_players(rules), std::array{1, 2, 9, 16, 4}[seed % 5]), seed);
      const std::array planners{PlannerChoice("hunter:effort=20").make(rules, seed),
                                PlannerChoice("cautious").make(rules, seed)};
      for (std::vector<Direction> moves(game.players()); !game.over(); game.step(moves)) {
        for (const Snake& snake : game.board_of(0).snakes) {
          if (snake.alive())
            moves[snake.player] = planners[snake.player % 2]->choose(game.board_of(0), snake);
        }
      }
      EXPECT_GT(game.tick(), 10) << map.name << ' ' << variant;
    }
  }
}

TEST(BattlePlanners, KeepOffLethalHazardsAndSeekHealing) {
  for (const char* name : {"hunter", "cautious"}) {
    for (Seed seed = 0; seed < 5; ++seed) {
      const auto end_of = [&](const char* rows, int damage, int least_food) {
        const Rules rules = on_map(rows, {.name = "battle",
                                          .max_ticks = 150,
                                          .food_chance = 0,
                                          .min_food = least_food,
                                          .hazard_damage = damage});
        Game game(rules, 1, seed);
        const auto planner = PlannerChoice(name).make(rules, seed);
        while (!game.over())
          game.step(std::array{planner->choose(game.board_of(0), game.snake_of(0))});
        return game.snake_of(0).ended;
      };
      EXPECT_EQ(end_of("S...... .22222. ....... .22222. .......", 50, 1), std::nullopt) << name;
      // It eats the only food in time, and must then live on the pool.
      EXPECT_EQ(end_of("S*....... ......... ......... ......... ........9", -10, 0), std::nullopt)
          << name;
    }
  }
}

}  // namespace
}  // namespace snakepit::test
