// Where the snakes and the food of a battle start.
#include "snakepit/protocol/game/battle.hpp"

namespace snakepit::battle {
namespace {

bool has_fixed_starts(Size size) {
  return size.width == size.height && size.width >= 7 && size.width % 4 == 3;
}

std::vector<Cell> fixed_starts(int side, Dice& dice) {
  const int far = side - 2;
  const int middle = side / 2;
  std::array<Cell, 4> first{{{1, 1}, {far, 1}, {1, far}, {far, far}}};
  std::array<Cell, 4> second{{{middle, 1}, {1, middle}, {far, middle}, {middle, far}}};
  dice.shuffle<Cell>(first);
  dice.shuffle<Cell>(second);
  if (dice.one_in(2)) std::swap(first, second);
  std::vector<Cell> starts(first.begin(), first.end());
  starts.insert(starts.end(), second.begin(), second.end());
  return starts;
}

// All on one colour, so that heads can meet.
std::vector<Cell> random_starts(Size size, Dice& dice) {
  std::vector<Cell> starts;
  for (int number = 0; number < size.cells(); ++number) {
    const Cell cell = size.cell(number);
    if ((cell.x + cell.y) % 2 == 0) starts.push_back(cell);
  }
  dice.shuffle<Cell>(starts);
  return starts;
}

// A diagonal neighbour on the side away from the centre, but not a corner.
Cell food_beside(Cell head, int side, Dice& dice) {
  for (;;) {
    const int dx = dice.one_in(2) ? 1 : -1;
    const int dy = dice.one_in(2) ? 1 : -1;
    const Cell cell{head.x + dx, head.y + dy};
    const bool outward = dx * (head.x - side / 2) > 0 || dy * (head.y - side / 2) > 0;
    if (outward && (cell.x % (side - 1) != 0 || cell.y % (side - 1) != 0)) return cell;
  }
}

void add_fixed_food(Board& board, Dice& dice) {
  const int side = board.size().width;
  std::vector<Cell> cells;
  // On 7×7 two neighbours may pick the same cell. Then all pick again.
  while (cells.size() < board.snakes.size()) {
    const Cell cell = food_beside(board.snakes[cells.size()].head(), side, dice);
    std::ranges::count(cells, cell) > 0 ? cells.clear() : cells.push_back(cell);
  }
  cells.push_back({side / 2, side / 2});
  for (const Cell cell : cells) board.add_food({cell, 1});
}

}  // namespace

void set_up(Board& board, std::span<const int> players, Seed seed) {
  Dice dice(seed, 0);
  const bool fixed = has_fixed_starts(board.size());
  const auto starts =
      fixed ? fixed_starts(board.size().width, dice) : random_starts(board.size(), dice);
  for (std::size_t i = 0; i < players.size(); ++i) {
    const std::array body{starts[i], starts[i], starts[i]};
    board.add_snake(players[i], body, Direction::up).moves_left = full_health;
  }
  if (board.rules.variant == Variant::constrictor) return;
  if (fixed) return add_fixed_food(board, dice);
  const auto is_empty = [&](Cell cell) { return board.is_free(cell) && !board.has_food(cell); };
  for (std::size_t i = 0; i < players.size(); ++i) {
    if (const auto cell = board.random_cell(dice, is_empty)) board.add_food({*cell, 1});
  }
}

}  // namespace snakepit::battle
