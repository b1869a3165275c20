#include "snakepit/protocol/game/board.hpp"

#include <stdexcept>

namespace snakepit {

Board::Board(const Rules& settled) : rules(settled), cover_(settled.size, 0, 1) {
  food.reserve(1);
}

Board::Board(const Rules& settled, std::span<const int> players, Seed seed) : Board(settled) {
  rules.ruleset->set_up(*this, players, seed);
}

const Snake& Board::snake_of(int player) const {
  const auto found = std::ranges::find(snakes, player, &Snake::player);
  if (found == snakes.end()) throw std::out_of_range("the player has no snake on this board");
  return *found;
}

std::optional<Cell> Board::random_free_cell(Dice& dice) const {
  // Guessing is quickest on an open board, and gives the boards of a race the same cell if it can.
  constexpr int guesses = 16;
  for (int guess = 0; guess < guesses; ++guess) {
    const Cell cell = size().cell(dice.below(size().cells()));
    if (is_free(cell)) return cell;
  }

  std::array<int, max_board_side> free_in_row{};
  int free_cells = 0;
  for (int y = 0; y < size().height; ++y) {
    const std::span row(&cover_[{0, y}], size().width);
    free_in_row[y] = static_cast<int>(std::ranges::count(row, 0));
    free_cells += free_in_row[y];
  }
  if (free_cells == 0) return std::nullopt;

  int skip = dice.below(free_cells);
  Cell cell;
  while (skip >= free_in_row[cell.y]) skip -= free_in_row[cell.y++];
  while (!is_free(cell) || skip-- > 0) ++cell.x;
  return cell;
}

Snake& Board::add_snake(int player, std::span<const Cell> body, Direction heading) {
  // A step adds the head before it drops the tail.
  const int capacity = std::max(size().cells(), static_cast<int>(body.size())) + 1;
  Snake& snake =
      snakes.emplace_back(Snake{.player = player, .body = Body(capacity), .heading = heading});
  for (const Cell cell : body) {
    snake.body.push_tail(cell);
    ++cover_[cell];
  }
  return snake;
}

void Board::end(Snake& snake, EndReason reason) {
  snake.ended = reason;
  snake.ended_at_tick = tick;
}

}  // namespace snakepit
