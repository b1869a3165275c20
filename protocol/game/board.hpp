#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "snakepit/protocol/game/dice.hpp"
#include "snakepit/protocol/game/geometry.hpp"
#include "snakepit/protocol/game/rules.hpp"
#include "snakepit/protocol/game/snake.hpp"

namespace snakepit {

struct Food {
  Cell at;
  int value = 0;
  // The cells that it adds.
  int growth = 1;

  bool operator==(const Food&) const = default;
};

// One position. It holds nothing that a bot may not see: the dice come in from outside.
// Bodies, food and hazards change only through the methods here, which keep track of each cell.
class Board {
 public:
  // A board with nothing on it but its walls.
  explicit Board(const Rules& settled);
  // The opening position for these players.
  Board(const Rules& settled, std::span<const int> players, Seed seed);

  Rules rules;
  int tick = 0;
  std::vector<Snake> snakes;
  std::vector<Food> food;
  // A cell is listed once for each layer.
  std::vector<Cell> hazards;

  // Plays one tick, given a move for each of `snakes`. O(1) per snake; does not allocate.
  void step(std::span<const Direction> moves, Seed seed) { step(moves, seed, rules.ruleset->step); }
  // The same, for a caller that knows the ruleset's step and wants it inlined.
  template <typename Step>
  void step(std::span<const Direction> moves, Seed seed, Step ruleset_step) {
    ++tick;
    ruleset_step(*this, moves, seed);
  }

  Size size() const { return rules.size; }
  // Takes cells up to one step off the board, which are never free. Nor is a wall.
  bool is_free(Cell cell) const { return cover_[cell] == 0; }
  int entries_on(Cell cell) const { return cover_[cell]; }
  bool has_food(Cell cell) const { return (marks_[cell] & food_mark) != 0; }
  bool is_hazard(Cell cell) const { return marks_[cell] >= hazard_layer; }
  int hazard_depth(Cell cell) const { return static_cast<int>(marks_[cell] / hazard_layer); }
  // Also true one step off the board.
  bool is_wall(Cell cell) const { return (marks_[cell] & wall_mark) != 0; }
  std::span<const Cell> walls() const { return rules.map.walls(); }
  // What the latest tick, or the opening, added.
  std::span<const Food> new_food() const {
    return std::span(food).last(food_tick_ == tick ? new_food_ : 0);
  }
  // Throws std::out_of_range if the player is not on this board.
  const Snake& snake_of(int player) const;
  // Each cell that `suits` has the same chance. Empty if none does.
  template <typename Suits>
  std::optional<Cell> random_cell(Dice& dice, Suits suits) const;
  std::optional<Cell> random_free_cell(Dice& dice) const {
    return random_cell(dice, [this](Cell cell) { return is_free(cell); });
  }
  // The same among the cells where the map lets food appear.
  template <typename Suits>
  std::optional<Cell> random_food_cell(Dice& dice, Suits suits) const;

  Snake& add_snake(int player, std::span<const Cell> body, Direction heading);
  void add_food(Food item) {
    if (food_tick_ != tick) new_food_ = 0;
    food_tick_ = tick;
    ++new_food_;
    food.push_back(item);
    marks_[item.at] |= food_mark;
  }
  void remove_food(Cell cell) {
    std::erase_if(food, [&](const Food& item) { return item.at == cell; });
    marks_[cell] &= ~food_mark;
  }
  void add_hazard(Cell cell) {
    hazards.push_back(cell);
    marks_[cell] += hazard_layer;
  }
  // With all its layers.
  void remove_hazard(Cell cell);
  // Takes one layer off each.
  void thin_hazards();
  void push_head(Snake& snake, Cell cell) {
    snake.body.push_head(cell);
    ++cover_[cell];
  }
  void repeat_tail(Snake& snake) {
    ++cover_[snake.tail()];
    snake.body.push_tail(snake.tail());
  }
  // Adds a head and drops the tail. Finding the two cells before writing either makes a quick move
  // a third quicker.
  void slide(Snake& snake, Cell cell) {
    auto& entered = cover_[cell];
    auto& left = cover_[snake.tail()];
    snake.body.pop_tail();
    snake.body.push_head(cell);
    ++entered;
    --left;
  }
  // On a shared board the snake then blocks nobody. It keeps its body, to be shown.
  void end(Snake& snake, EndReason reason);

 private:
  static constexpr std::uint32_t food_mark = 1;
  static constexpr std::uint32_t wall_mark = 2;
  static constexpr std::uint32_t thinned_mark = 4;
  // The bits from here up count the layers.
  static constexpr std::uint32_t hazard_layer = 8;

  CellMap<std::uint16_t> cover_;
  CellMap<std::uint32_t> marks_;
  int food_tick_ = 0;
  std::size_t new_food_ = 0;
};

template <typename Suits>
std::optional<Cell> Board::random_cell(Dice& dice, Suits suits) const {
  // Guessing is quickest on an open board, and gives the boards of a race the same cell if it can.
  constexpr int guesses = 16;
  for (int guess = 0; guess < guesses; ++guess) {
    const Cell cell = size().cell(dice.below(size().cells()));
    if (suits(cell)) return cell;
  }

  std::array<int, max_board_side> in_row{};
  int in_all = 0;
  for (int y = 0; y < size().height; ++y) {
    int count = 0;
    for (int x = 0; x < size().width; ++x) count += suits({x, y}) ? 1 : 0;
    in_all += in_row[y] = count;
  }
  if (in_all == 0) return std::nullopt;

  int skip = dice.below(in_all);
  Cell cell;
  while (skip >= in_row[cell.y]) skip -= in_row[cell.y++];
  while (!suits(cell) || skip-- > 0) ++cell.x;
  return cell;
}

template <typename Suits>
std::optional<Cell> Board::random_food_cell(Dice& dice, Suits suits) const {
  if (!rules.map.picture || rules.map.picture->food_cells.empty()) {
    return random_cell(dice, suits);
  }
  const std::vector<Cell>& cells = rules.map.picture->food_cells;
  const auto guess = [&](auto count) { return dice.below(static_cast<int>(count)); };
  for (int guesses = 0; guesses < 4; ++guesses) {
    if (const Cell cell = cells[guess(cells.size())]; suits(cell)) return cell;
  }
  const auto suitable = std::ranges::count_if(cells, suits);
  if (suitable == 0) return std::nullopt;
  return *std::ranges::find_if(
      cells, [&, skip = guess(suitable)](Cell cell) mutable { return suits(cell) && skip-- == 0; });
}

}  // namespace snakepit
