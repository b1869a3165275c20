#include "snakepit/bots/search/one_way.hpp"

namespace snakepit {

OneWay::OneWay(Size size)
    : size_(size), streets_(size.cells()), visited_(size.cells()), left_(size.cells()) {
  for (int number = 0; number < size.cells(); ++number) {
    const Cell cell = size.cell(number);
    const Cell across = cell + (cell.y % 2 == 0 ? Direction::right : Direction::left);
    const Cell along = cell + (cell.x % 2 == 0 ? Direction::up : Direction::down);
    const bool on_rim = cell.x % (size.width - 1) == 0 || cell.y % (size.height - 1) == 0;
    // A group has the number of its top left cell. No block or square begins at cell 1.
    streets_[number].groups = {number_of({cell.x & ~1, cell.y & ~1}),
                               on_rim ? 1 : number_of({(cell.x - 1) | 1, (cell.y - 1) | 1})};
    for (const Cell next : {across, along}) {
      if (!size.contains(next)) continue;
      const int way = next.x / 2 == cell.x / 2 && next.y / 2 == cell.y / 2 ? 0 : 1;
      streets_[number].exits[way] = number_of(next);
      streets_[number_of(next)].entries[way] = number;
    }
  }
}

int OneWay::lay(const Snake& snake) {
  std::ranges::fill(visited_, long_ago);
  std::ranges::fill(left_, long_ago);
  int latest = long_ago;
  for (int i = snake.length() - 1, from = nowhere; i >= 0; --i) {
    const int cell = number_of(snake.body[i]);
    if (from != nowhere) {
      const int way = entry(cell, 0) == from ? 0 : 1;
      latest = std::max(latest, entry(cell, way) == from ? clash(cell, way) : -i - 1);
    }
    enter(from = cell, -i);
  }
  return latest;
}

}  // namespace snakepit
