// snek: the scoring game of Liu and Singh, "Snake Solving Algorithm".
#include "snakepit/protocol/game/solo.hpp"

namespace snakepit {
namespace snek {
namespace {

constexpr int moogle_value = 20;
constexpr int hurry_pooter_value = 60;
constexpr int moves_per_target = 10;

void settle(Rules& rules, const RulesRequest& request) {
  const int perimeter = 2 * rules.size.width + 2 * rules.size.height - 4;
  rules.timeout = request.timeout.value_or(perimeter * 3 / 2);
  rules.solid_tail = request.solid_tail.value_or(true);
}

void set_up(Board& board, std::span<const int> players, Seed seed) {
  Dice dice(seed, 0);
  int first_open = 0;
  while (board.is_wall(board.size().cell(first_open))) ++first_open;
  const Cell start = solo::marked_start(board, dice).value_or(board.size().cell(first_open));
  board.add_snake(players.front(), std::array{start}, Direction::down);
}

void maybe_place_target(Board& board, Dice dice) {
  if (!dice.one_in(moves_per_target)) return;
  const int value = dice.one_in(board.size().width) ? hurry_pooter_value : moogle_value;
  // Any open cell, even one under the snake.
  const auto is_open = [&](Cell cell) { return !board.is_wall(cell); };
  solo::place_food(board, {board.random_food_cell(dice, is_open).value(), value});
}

void step(Board& board, std::span<const Direction> moves, Seed seed) {
  Snake& snake = board.snakes.front();
  if (solo::is_reversal(snake, moves.front())) {
    board.end(snake, EndReason::self);
    return;
  }
  if (solo::advance(board, snake, moves.front())) ++snake.score;
  if (snake.alive() && board.food.empty()) maybe_place_target(board, Dice(seed, board.tick));
}

Merit merit(const Snake& snake) {
  return {snake.score, 0};
}

}  // namespace
}  // namespace snek

const Ruleset snek_ruleset{.name = "snek",
                           .default_side = 10,
                           .max_players = solo::max_players,
                           .settle = snek::settle,
                           .set_up = snek::set_up,
                           .step = snek::step,
                           .merit = snek::merit};

}  // namespace snakepit
