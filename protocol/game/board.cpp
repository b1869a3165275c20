#include "snakepit/protocol/game/board.hpp"

#include <stdexcept>

namespace snakepit {

Board::Board(const Rules& settled)
    : rules(settled), cover_(settled.size, 0, 1), marks_(settled.size, 0, wall_mark) {
  food.reserve(rules.ruleset->shared_board ? size().cells() : 1);
  if (rules.variant == Variant::royale) hazards.reserve(size().cells());
  for (const Cell wall : walls()) {
    cover_[wall] = 1;
    marks_[wall] = wall_mark;
  }
}

Board::Board(const Rules& settled, std::span<const int> players, Seed seed) : Board(settled) {
  rules.ruleset->set_up(*this, players, seed);
}

const Snake& Board::snake_of(int player) const {
  const auto found = std::ranges::find(snakes, player, &Snake::player);
  if (found == snakes.end()) throw std::out_of_range("the player has no snake on this board");
  return *found;
}

Snake& Board::add_snake(int player, std::span<const Cell> body, Direction heading) {
  // In a battle, the last entry may be there up to three times.
  const int capacity = std::max(size().cells(), static_cast<int>(body.size())) + 3;
  Snake& snake =
      snakes.emplace_back(Snake{.player = player, .body = Body(capacity), .heading = heading});
  for (const Cell cell : body) {
    snake.body.push_tail(cell);
    ++cover_[cell];
  }
  return snake;
}

void Board::remove_hazard(Cell cell) {
  std::erase(hazards, cell);
  marks_[cell] %= hazard_layer;
}

void Board::thin_hazards() {
  std::erase_if(hazards, [this](Cell cell) {
    if ((marks_[cell] & thinned_mark) != 0) return false;
    marks_[cell] -= hazard_layer;
    if (is_hazard(cell)) marks_[cell] |= thinned_mark;
    return true;
  });
  for (const Cell cell : hazards) marks_[cell] &= ~thinned_mark;
}

void Board::end(Snake& snake, EndReason reason) {
  snake.ended = reason;
  snake.ended_at_tick = tick;
  for (int i = 0; rules.ruleset->shared_board && i < snake.length(); ++i) --cover_[snake.body[i]];
}

}  // namespace snakepit
