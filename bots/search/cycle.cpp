#include "snakepit/bots/search/cycle.hpp"

#include "snakepit/bots/search/map_tour.hpp"
#include "snakepit/protocol/game/solo.hpp"

namespace snakepit {

Cycle::Cycle(Size size, std::vector<Cell> order, std::span<const Cell> walls)
    : size_(size),
      open_cells_(size.cells() - static_cast<int>(walls.size())),
      order_(std::move(order)),
      places_(size, outside),
      onward_(size) {
  for (int place = 0; place < length(); ++place) {
    places_[order_[place]] = place;
    onward_[order_[place]] = direction_to(order_[place], order_[(place + 1) % length()]);
  }
  if (length() == open_cells_ - 1) find_twins(walls);
}

void Cycle::find_twins(std::span<const Cell> walls) {
  CellMap<int> taken = places_;
  for (const Cell wall : walls) taken[wall] = 0;
  int number = 0;
  while (taken[size_.cell(number)] != outside) ++number;
  const Cell spare = size_.cell(number);
  for (const Direction direction : all_directions) {
    const Cell before = spare + direction;
    if (places_[before] == outside) continue;
    const Cell after = order_[(places_[before] + 2) % length()];
    if (snakepit::distance(spare, after) != 1) continue;
    spare_ = spare;
    before_twins_ = before;
    places_[spare] = (places_[before] + 1) % length();
    onward_[spare] = direction_to(spare, after);
    return;
  }
}

void Cycle::reorder_after(Cell from, std::span<const Cell> cells) {
  int place = places_[from];
  for (const Cell cell : cells) {
    if (++place == length()) place = 0;
    order_[place] = cell;
    places_[cell] = place;
    onward_[from] = direction_to(from, cell);
    from = cell;
  }
  onward_[from] = direction_to(from, ahead_of(from, 1));
  if (spare_) places_[*spare_] = (places_[before_twins_] + 1) % length();
}

Direction Cycle::choose_twin(const Board& board) const {
  const Cell spare = spare_.value_or(before_twins_);
  const Direction usual = onward_[before_twins_];
  const Cell twin = before_twins_ + usual;
  const Snake& snake = board.snakes.front();
  const auto appeal = [&](Cell cell, Cell other) {
    if (!board.is_free(cell)) return solo::can_enter(board, snake, cell) ? 2 : 0;
    if (!board.has_food(cell)) return 3;
    // Eating beside the tail leaves the head nowhere to go, unless that fills the board.
    return board.is_free(other) || snake.length() == length() ? 4 : 1;
  };
  const bool take_spare = appeal(spare, twin) > appeal(twin, spare);
  return take_spare ? direction_to(before_twins_, spare) : usual;
}

std::vector<Cell> usual_tour(const Rules& rules) {
  return rules.map.walls().empty() ? zigzag_tour(rules.size) : map_tour(*rules.map.picture);
}

std::vector<Cell> zigzag_tour(Size size) {
  const auto [width, height] = size;
  if (width % 2 == 1 && height % 2 == 0) {
    std::vector<Cell> tour = zigzag_tour({height, width});
    for (Cell& cell : tour) std::swap(cell.x, cell.y);
    return tour;
  }

  // With two odd sides the last two columns are climbed row by row, which misses the top corner.
  const bool odd = width % 2 == 1;
  std::vector<Cell> tour{{0, 0}};
  for (int x = 0; x < (odd ? width - 2 : width); ++x) {
    for (int y = 1; y < height; ++y) tour.push_back({x, x % 2 == 0 ? y : height - y});
  }
  for (int y = height - 1; odd && y > 0; --y) {
    tour.push_back({width - 2 + y % 2, y});
    tour.push_back({width - 1 - y % 2, y});
  }
  for (int x = odd ? width - 2 : width - 1; x > 0; --x) tour.push_back({x, 0});
  return tour;
}

}  // namespace snakepit
