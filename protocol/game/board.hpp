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

  bool operator==(const Food&) const = default;
};

// One position. It holds nothing that a bot may not see: the dice come in from outside.
// Bodies change only through the methods here, which keep the count of what covers each cell.
class Board {
 public:
  // An empty board.
  explicit Board(const Rules& settled);
  // The opening position for these players.
  Board(const Rules& settled, std::span<const int> players, Seed seed);

  Rules rules;
  int tick = 0;
  std::vector<Snake> snakes;
  std::vector<Food> food;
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
  // Takes cells up to one step off the board, which are never free.
  bool is_free(Cell cell) const { return cover_[cell] == 0; }
  bool has_food(Cell cell) const {
    return std::ranges::any_of(food, [&](const Food& item) { return item.at == cell; });
  }
  // What the latest tick, or the opening, added.
  std::span<const Food> new_food() const {
    return std::span(food).last(food_tick_ == tick ? new_food_ : 0);
  }
  // Throws std::out_of_range if the player is not on this board.
  const Snake& snake_of(int player) const;
  // Each free cell has the same chance. Empty on a full board.
  std::optional<Cell> random_free_cell(Dice& dice) const;

  Snake& add_snake(int player, std::span<const Cell> body, Direction heading);
  void add_food(Food item) {
    if (food_tick_ != tick) new_food_ = 0;
    food_tick_ = tick;
    ++new_food_;
    food.push_back(item);
  }
  void push_head(Snake& snake, Cell cell) {
    snake.body.push_head(cell);
    ++cover_[cell];
  }
  void pop_tail(Snake& snake) {
    --cover_[snake.tail()];
    snake.body.pop_tail();
  }
  // Both of the above. Finding the two cells before writing either makes a quick move a third
  // quicker.
  void slide(Snake& snake, Cell cell) {
    auto& entered = cover_[cell];
    auto& left = cover_[snake.tail()];
    snake.body.pop_tail();
    snake.body.push_head(cell);
    ++entered;
    --left;
  }
  void end(Snake& snake, EndReason reason);

 private:
  CellMap<std::uint16_t> cover_;
  int food_tick_ = 0;
  std::size_t new_food_ = 0;
};

}  // namespace snakepit
