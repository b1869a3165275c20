#include "snakepit/server/bench/headless.hpp"

#include <utility>

namespace snakepit {
namespace {

// Reading the clock costs several times a quick move. So quick moves are timed in batches of a
// few microseconds, which is as much as the longest move can be overstated by.
class MoveTimer {
 public:
  int batch() const { return batch_; }
  Duration longest() const { return longest_; }

  void end_batch() {
    const TimePoint now = std::chrono::steady_clock::now();
    const Duration taken = now - std::exchange(began_, now);
    longest_ = std::max(longest_, taken);
    if (taken < std::chrono::microseconds(2)) batch_ *= 2;
    if (taken > std::chrono::microseconds(5)) batch_ = std::max(1, batch_ / 4);
  }

 private:
  TimePoint began_ = std::chrono::steady_clock::now();
  Duration longest_{0};
  int batch_ = 1;
};

BenchGame play_alone(const Rules& rules, const PlannerChoice& choice, Seed seed) {
  const TimePoint began = std::chrono::steady_clock::now();
  Board board(rules, std::array{0}, seed);
  const Snake& snake = board.snakes.front();
  const auto planner = choice.make(rules, planner_seed(seed, 0));
  MoveTimer timer;
  while (snake.alive()) {
    choice.kind().play(*planner, board, seed, timer.batch());
    timer.end_batch();
  }
  return {.result = result_of(snake),
          .won = snake.ended == EndReason::filled,
          .merit = rules.ruleset->merit(snake),
          .time = std::chrono::steady_clock::now() - began,
          .longest_move = timer.longest()};
}

std::vector<BenchGame> play_together(const Rules& rules, std::span<const PlannerChoice> choices,
                                     Seed seed) {
  Game game(rules, static_cast<int>(choices.size()), seed);
  std::vector<std::unique_ptr<Planner>> planners;
  std::vector<std::string> names;
  for (const PlannerChoice& choice : choices) {
    names.push_back(choice.name());
    planners.push_back(choice.make(rules, seed_for_last_seat(seed, names)));
  }
  std::vector<Effort> efforts(choices.size());
  std::vector<Direction> moves(choices.size());
  for (; !game.over(); game.step(moves)) {
    for (int player = 0; player < game.players(); ++player) {
      if (!game.snake_of(player).alive()) continue;
      const TimePoint began = std::chrono::steady_clock::now();
      moves[player] = planners[player]->choose(game.board_of(player), game.snake_of(player));
      efforts[player].add(std::chrono::steady_clock::now() - began);
    }
  }
  game.conclude();
  std::vector<PlayerResult> results;
  for (const int rank : game.ranks()) {
    results.push_back(result_of(game.snake_of(static_cast<int>(results.size())), "", rank, 0));
  }
  std::vector<BenchGame> games(choices.size());
  for (int seat = 0; seat < game.players(); ++seat) {
    games[seat] =
        bench_game(rules, results, seat, rules.ruleset->merit(game.snake_of(seat)), efforts[seat]);
  }
  return games;
}

}  // namespace

std::vector<BenchGame> play_headless(const Rules& rules, std::span<const PlannerChoice> planners,
                                     Seed seed) {
  if (rules.ruleset->shared_board) return play_together(rules, planners, seed);
  std::vector<BenchGame> games;
  for (const PlannerChoice& planner : planners) games.push_back(play_alone(rules, planner, seed));
  return games;
}

}  // namespace snakepit
