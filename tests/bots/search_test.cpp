#include <set>

#include "snakepit/bots/planners/planner_kind.hpp"
#include "snakepit/bots/search/connected_path.hpp"
#include "snakepit/bots/search/cycle.hpp"
#include "snakepit/bots/search/loop_widener.hpp"
#include "snakepit/bots/search/maze.hpp"
#include "snakepit/bots/search/scout.hpp"
#include "snakepit/bots/search/switch_length.hpp"
#include "support/checks.hpp"
#include "support/picture.hpp"

namespace snakepit::test {
namespace {

template <typename Visit>
void for_each_position(const Rules& rules, int games, Visit visit) {
  for (Seed seed = 0; std::cmp_less(seed, games); ++seed) {
    Board board(rules, std::array{0}, seed);
    const auto planner = PlannerChoice("spacefill").make(rules, seed);
    while (board.snakes[0].alive()) {
      if (target_of(board)) visit(board, board.snakes[0], *target_of(board));
      board.step(std::array{planner->choose(board, board.snakes[0])}, seed);
    }
  }
}

// The position after the path, by the real rules.
Board after_path(Board board, const Path& path) {
  for (const Cell cell : path) {
    if (board.snakes[0].alive())
      board.step(std::array{direction_to(board.snakes[0].head(), cell)}, 0);
  }
  return board;
}

TEST(AStar, IsAsShortAsBreadthFirstAndCanBePlayed) {
  int paths = 0;
  for (const char* name : {"snek", "classic"}) {
    const Rules rules = make_rules({.name = name, .width = 7, .height = 6, .timeout = 200});
    for_each_position(rules, 6, [&](const Board& board, const Snake& snake, Cell target) {
      for (const Tail tail : {Tail::frozen, Tail::moving}) {
        Obstacles obstacles(rules);
        obstacles.lay(snake, tail);
        PathFinder finder(rules.size);
        const Path path = finder.a_star(obstacles, snake.head(), target);
        ASSERT_EQ(path.size(), finder.breadth_first(obstacles, snake.head(), target).size());
        if (path.empty() || std::ssize(path) > snake.moves_left) continue;
        ASSERT_EQ(after_path(board, path).snakes[0].eaten, snake.eaten + 1) << picture_of(board);
        ++paths;
      }
    });
  }
  EXPECT_GT(paths, 1000);
}

TEST(Tours, CoverEveryBoard) {
  for (int width = 2; width < 10; ++width) {
    for (int height = 2; height < 10; ++height) {
      const Size size{width, height};
      for (const auto& tour : {zigzag_tour(size), maze_tour(size, Dice(width, height))}) {
        EXPECT_TRUE(is_closed_tour(tour, size) && Cycle(size, tour).covers_board())
            << width << "x" << height;
      }
    }
  }
  EXPECT_NE(maze_tour({10, 10}, Dice(1, 0)), maze_tour({10, 10}, Dice(2, 0)));
}

TEST(Stretch, FillsTheRoomBetweenHeadAndTailWithinItsLimit) {
  const Board board = board_from(">>>H .... ....", {.name = "classic"});
  const Snake& snake = board.snakes[0];
  Scout scout(board.rules);
  const Path path = scout.to_tail(snake.body.cells());
  EXPECT_EQ(path.size(), 5U);
  EXPECT_EQ(scout.stretched(snake.head(), path).size(), 9U);
  EXPECT_EQ(scout.stretched(snake.head(), path, 8).size(), 7U);
}

TEST(LoopWidener, TakesInTwoHolesThatDoNotTouch) {
  const Board board = board_from(">H.. .... .... ....", {.name = "classic"});
  // It misses [0,3] and [3,3].
  ClosedLoop loop{{1, 1}, {2, 1}, {2, 0}, {3, 0}, {3, 1}, {3, 2}, {2, 2},
                  {2, 3}, {1, 3}, {1, 2}, {0, 2}, {0, 1}, {0, 0}, {1, 0}};
  Budget budget(100);
  ASSERT_TRUE(LoopWidener(board.size()).add_with_partner(loop, board, {0, 3}, budget));
  EXPECT_TRUE(is_closed_tour(loop, board.size()));
  ASSERT_EQ(loop.size(), 16U);
  EXPECT_THAT((std::array{loop[14], loop[15]}), ElementsAre(Cell{0, 0}, Cell{1, 0}));
}

bool free_cells_are_one_piece_by_the_head(const Board& board) {
  std::vector<Cell> piece;
  const auto grow_from = [&](Cell cell, std::size_t most) {
    for (const Direction way : all_directions) {
      const bool is_new = board.is_free(cell + way) && std::ranges::count(piece, cell + way) == 0;
      if (is_new && piece.size() < most) piece.push_back(cell + way);
    }
  };
  grow_from(board.snakes[0].head(), 1);
  for (std::size_t i = 0; i < piece.size(); ++i) grow_from(piece[i], 100);
  return std::ssize(piece) + board.snakes[0].length() == board.size().cells();
}

// Plays out every path that enters no cell twice. Returns the shortest good one's length, or 99.
int brute_force(const Board& board, std::vector<Cell>& visited) {
  int best = 99;
  for (const Direction move : all_directions) {
    const Cell next = board.snakes[0].head() + move;
    if (!is_safe(board, board.snakes[0], move) || std::ranges::count(visited, next) > 0) continue;
    const Board then = after_path(board, {next});
    visited.push_back(next);
    if (!board.has_food(next)) best = std::min(best, brute_force(then, visited) + 1);
    if (board.has_food(next) && free_cells_are_one_piece_by_the_head(then)) best = 1;
    visited.pop_back();
  }
  return best;
}

TEST(ExactSearch, EqualsBruteForce) {
  int detours = 0;
  for (const char* name : {"snek", "classic"}) {
    const Rules rules = make_rules({.name = name, .width = 4, .height = 3, .timeout = 40});
    for_each_position(rules, 8, [&](const Board& board, const Snake& snake, Cell target) {
      if (snake.moves_left < 12) return;
      std::vector<Cell> visited{snake.head()};
      const ConnectedPath found = shortest_connected_path(board, snake, target, Budget(1'000'000));
      ASSERT_FALSE(found.cut_short);
      ASSERT_EQ(found.path.empty() ? 99 : std::ssize(found.path), brute_force(board, visited))
          << picture_of(board);
      if (std::ssize(found.path) > distance(snake.head(), target)) ++detours;
    });
  }
  EXPECT_GT(detours, 20);
}

TEST(ExactSearch, SaysWhenItsBudgetCutItShort) {
  const Board board = board_from(">H... ..... ....*", {.name = "classic"});
  for (const auto& [name, stage] : {std::pair{"exact:budget=3", "budget"}, {"exact", "exact"}}) {
    const auto planner = PlannerChoice(name).make(board.rules, 0);
    planner->choose(board, board.snakes[0]);
    EXPECT_THAT(planner->plan().stage, StartsWith(stage));
  }
}

TEST(SwitchLength, IsThePapersFromItsConstants) {
  // The paper prints its mean and deviation to two decimals, which moves the minimum a little.
  EXPECT_NEAR(best_switch_length({0.4426, 6.3997, 23.15, 5.99}, 100, 700), 17.779, 0.015);
}

TEST(ClosedLoopPlanner, GoesThroughAllThreeStages) {
  Board board(rules_for("classic", {8, 8}), std::array{0}, 2);
  const auto planner = PlannerChoice("closed-loop").make(board.rules, 0);
  std::set<char> stages;
  while (board.snakes[0].alive()) {
    board.step(std::array{planner->choose(board, board.snakes[0])}, 2);
    const Plan plan = planner->plan();
    stages.insert(plan.stage.at(0));
    ASSERT_TRUE(is_closed_tour(plan.cycle, board.size()));
  }
  EXPECT_THAT(stages, ElementsAre('1', '2', '3'));
  EXPECT_EQ(board.snakes[0].ended, EndReason::filled);
}

}  // namespace
}  // namespace snakepit::test
