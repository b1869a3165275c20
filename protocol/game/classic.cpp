// classic: fill the board in the fewest moves.
#include "snakepit/protocol/game/classic.hpp"

namespace snakepit {
namespace classic {

void place_apple(Board& board, Dice dice) {
  Snake& snake = board.snakes.front();
  if (const auto cell =
          board.random_food_cell(dice, [&](Cell place) { return board.is_free(place); })) {
    solo::place_food(board, {*cell, 1, board.rules.growth + snake.eaten * board.rules.growth_step});
  } else if (!snake.moves_left) {
    // Or a snake could lie on all the map's cells for food, and circle for ever.
    snake.moves_left = board.rules.timeout + 1;
  }
}

void carry_on(Board& board, Snake& snake) {
  solo::advance(board, snake, snake.heading);
}

namespace {

void settle(Rules& rules, const RulesRequest& request) {
  rules.timeout = request.timeout.value_or(3 * rules.size.cells() - 1);
  rules.solid_tail = request.solid_tail.value_or(false);
}

void set_up(Board& board, std::span<const int> players, Seed seed) {
  Dice dice(seed, 0);
  const auto marked = solo::marked_start(board, dice);
  const Cell start = marked ? *marked : board.random_free_cell(dice).value();
  board.add_snake(players.front(), std::array{start}, Direction::down);
  place_apple(board, dice);
}

Merit merit(const Snake& snake) {
  return snake.ended == EndReason::filled ? Merit{1, -snake.moves} : Merit{0, snake.length()};
}

}  // namespace
}  // namespace classic

const Ruleset classic_ruleset{.name = "classic",
                              .default_side = 10,
                              .max_players = solo::max_players,
                              .settle = classic::settle,
                              .set_up = classic::set_up,
                              .step = classic::step,
                              .merit = classic::merit};

}  // namespace snakepit
