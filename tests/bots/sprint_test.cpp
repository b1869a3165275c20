// Sprint's invariant: it is always on a route that ends with its body on a ring of the streets. If
// the tail is solid, that ring takes in every cell.
#include <set>

#include "snakepit/bots/planners/planner_kind.hpp"
#include "snakepit/bots/search/scout.hpp"
#include "support/checks.hpp"
#include "support/picture.hpp"

namespace snakepit::test {
namespace {

bool keeps_to_the_streets(Cell from, Cell to) {
  const Direction way = direction_to(from, to);
  return way == (from.y % 2 == 0 ? Direction::right : Direction::left) ||
         way == (from.x % 2 == 0 ? Direction::up : Direction::down);
}

// Builds the cycle by Fleury's rule, which shares nothing with the planner's own test: each step
// keeps every free cell within reach through the streets.
bool lies_on_a_street_cycle(Size size, const std::vector<Cell>& body) {
  CellMap<char> taken(size, 0, 1);
  for (std::size_t i = 0; i < body.size(); ++i) {
    taken[body[i]] = 1;
    if (i > 0 && !keeps_to_the_streets(body[i], body[i - 1])) return false;
  }
  const auto reach = [&](Cell from) {
    CellMap<char> seen = taken;
    std::vector<Cell> found{from};
    seen[from] = 1;
    for (std::size_t i = 0; i < found.size(); ++i) {
      for (const Direction way : all_directions) {
        const Cell next = found[i] + way;
        if (keeps_to_the_streets(found[i], next) && std::exchange(seen[next], 1) == 0)
          found.push_back(next);
      }
    }
    return std::ssize(found);
  };
  Cell head = body.front();
  for (long left = size.cells() - std::ssize(body); left > 0; --left) {
    const auto* way = std::ranges::find_if(all_directions, [&](Direction move) {
      return taken[head + move] == 0 && keeps_to_the_streets(head, head + move) &&
             reach(head + move) == left;
    });
    if (way == all_directions.end()) return false;
    taken[head = head + *way] = 1;
  }
  return distance(head, body.back()) == 1;
}

bool lies_on_a_street_ring(Size size, const std::vector<Cell>& body) {
  CellMap<char> seen(size, 0, 1);
  for (std::size_t i = 1; i < body.size(); ++i) {
    seen[body[i - 1]] = 1;
    if (!keeps_to_the_streets(body[i], body[i - 1])) return false;
  }
  std::vector<Cell> found{body.front()};
  for (std::size_t i = 0; i < found.size(); ++i) {
    for (const Direction way : all_directions) {
      const Cell next = found[i] + way;
      if (keeps_to_the_streets(found[i], next) && std::exchange(seen[next], 1) == 0)
        found.push_back(next);
    }
  }
  return seen[body.back()] == 1;
}

// Makes one move, and checks the route that it is part of.
void checked_move(Planner& planner, Board& board, Seed seed, std::vector<Cell>& proven) {
  const Snake& snake = board.snakes[0];
  const Direction move = planner.choose(board, snake);
  Plan plan = planner.plan();
  plan.path.insert(plan.path.begin(), snake.head() + move);
  ASSERT_EQ(plan.path.back(), board.food.at(0).at);
  const std::vector<Cell> body = body_after_meal(snake, plan.path);
  if (body != proven && std::ssize(body) < board.size().cells()) {
    const auto holds = board.rules.solid_tail ? lies_on_a_street_cycle : lies_on_a_street_ring;
    ASSERT_TRUE(holds(board.size(), body)) << picture_of(board);
  }
  proven = body;
  board.step(std::array{move}, seed);
  ASSERT_TRUE(snake.alive() || snake.ended == EndReason::filled) << picture_of(board);
}

TEST(SprintPlanner, KeepsItsInvariantOnEveryMove) {
  Seed seed = 0;
  for (const char* name : {"sprint:effort=1", "sprint:effort=2000"}) {
    for (const Size size : {Size{2, 2}, {2, 8}, {6, 4}, {6, 6}, {10, 10}}) {
      for (const bool solid_tail : {false, true}) {
        Rules rules = rules_for("classic", size);
        rules.solid_tail = solid_tail;
        Board board(rules, std::array{0}, ++seed);
        const auto planner = PlannerChoice(name).make(board.rules, seed);
        for (std::vector<Cell> proven; board.snakes[0].alive();) {
          ASSERT_NO_FATAL_FAILURE(checked_move(*planner, board, seed, proven));
        }
      }
    }
  }
}

const Deadline time_is_up{std::chrono::steady_clock::time_point{}};

TEST(SprintPlanner, FillsBoardsWithOddSidesEvenWithNoTimeToThink) {
  for (const Size size : {Size{2, 3}, {3, 3}, {3, 4}, {7, 2}, {5, 5}, {4, 7}, {3, 9}, {7, 7}}) {
    for (Seed seed = 0; seed < 60; ++seed) {
      Board board(rules_for("classic", size), std::array{0}, seed);
      const auto planner = PlannerChoice("sprint:effort=500").make(board.rules, seed);
      while (board.snakes[0].alive()) {
        // Never, always, and on some of the apples.
        const bool hurried = seed % 3 == 2 ? board.tick % 2 == 0 : seed % 3 == 1;
        planner->set_deadline(hurried ? time_is_up : Deadline{});
        drive(*planner, board, seed, 1);
      }
      ASSERT_EQ(board.snakes[0].ended, EndReason::filled) << seed << '\n' << picture_of(board);
    }
  }
}

TEST(SprintPlanner, FillsTheBoardWithGrowthAndNoTimeToThink) {
  for (Seed seed = 0; seed < 200; ++seed) {
    Board board(
        make_rules({.name = "classic", .width = 6, .height = 6 + int(seed % 2), .growth = 3}),
        std::array{0}, seed);
    const auto planner = PlannerChoice("sprint:effort=500").make(board.rules, seed);
    while (board.snakes[0].alive()) {
      planner->set_deadline(board.tick % 3 == 0 ? Deadline{} : time_is_up);
      drive(*planner, board, seed, 1);
    }
    ASSERT_EQ(board.snakes[0].ended, EndReason::filled) << seed << '\n' << picture_of(board);
  }
}

TEST(MarathonPlanner, OutscoresShortcutWithNoTimeToThink) {
  for (const int side : {12, 24, 34}) {
    const auto score_of = [&](const char* name) {
      Board board(rules_for("snek", {side, side}), std::array{0}, 1);
      const auto planner = PlannerChoice(name).make(board.rules, 1);
      planner->set_deadline(time_is_up);
      drive(*planner, board, 1, 1'000'000);
      return board.snakes[0].score;
    };
    EXPECT_GT(score_of("marathon"), score_of("shortcut")) << side;
  }
}

// A position just after a meal, and the apples that led to it.
struct Lineage {
  Cell start;
  std::vector<Cell> apples;
};

Board play_lineage(const Lineage& lineage) {
  Board board(rules_for("classic", {4, 4}));
  Snake& snake = board.add_snake(0, std::array{lineage.start}, Direction::down);
  const auto planner = PlannerChoice("sprint:effort=1").make(board.rules, 0);
  for (const Cell& apple : lineage.apples) {
    solo::place_food(board, {apple, 1});
    std::vector<Cell> proven;
    for (const int eaten = snake.eaten; snake.eaten == eaten && !testing::Test::HasFailure();) {
      if (&apple == &lineage.apples.back()) {
        checked_move(*planner, board, 0, proven);
      } else {
        board.step(std::array{planner->choose(board, snake)}, 0);
      }
    }
    if (!board.food.empty()) board.remove_food(board.food[0].at);
  }
  return board;
}

TEST(SprintPlanner, KeepsItsInvariantForEveryAppleOnFourByFour) {
  std::vector<Lineage> open(16);
  for (int number = 0; number < 16; ++number) open[number].start = {number % 4, number / 4};
  std::set<std::string> seen;
  int filled = 0;
  while (!open.empty() && !HasFailure()) {
    const Lineage lineage = std::move(open.back());
    open.pop_back();
    const Board board = play_lineage(lineage);
    if (!seen.insert(picture_of(board)).second) continue;
    if (board.snakes[0].ended == EndReason::filled) ++filled;
    for (int number = 0; number < 16; ++number) {
      const Cell apple = board.size().cell(number);
      if (board.is_free(apple)) open.emplace_back(lineage).apples.push_back(apple);
    }
  }
  EXPECT_GT(seen.size(), 500U);
  EXPECT_GT(filled, 16);
}

TEST(SearchingPlanners, AnswerSafelyWhenTheirTimeIsAlreadyUp) {
  for (const auto& [name, rules] : {std::pair{"marathon:effort=2000000", "snek"},
                                    {"sprint:effort=1000000", "classic"},
                                    {"hunter:effort=100000000", "battle"}}) {
    const Board board =
        board_from(rules == std::string("battle") ? "..>>H* ...>>H ......" : "..>>>H ...... *.....",
                   {.name = rules});
    const auto planner = PlannerChoice(name).make(board.rules, 0);
    planner->set_deadline(time_is_up);
    EXPECT_TRUE(board.is_free(board.snakes[0].head() + planner->choose(board, board.snakes[0])))
        << name;
  }
}

}  // namespace
}  // namespace snakepit::test
