#include "snakepit/bots/search/one_way.hpp"

namespace snakepit {

OneWay::OneWay(Size size)
    : size_(size), streets_(size.cells()), visited_(size.cells()), left_(size.cells()) {
  const Size tiled{size.width & ~1, size.height & ~1};
  for (int number = 0; number < tiled.cells(); ++number) {
    const Cell cell = tiled.cell(number);
    const Cell across = cell + (cell.y % 2 == 0 ? Direction::right : Direction::left);
    const Cell along = cell + (cell.x % 2 == 0 ? Direction::up : Direction::down);
    const bool on_rim = cell.x % (tiled.width - 1) == 0 || cell.y % (tiled.height - 1) == 0;
    // A group has the number of its top left cell. No block or square begins at cell 1.
    streets_[number_of(cell)].groups = {
        number_of({cell.x & ~1, cell.y & ~1}),
        on_rim ? 1 : number_of({(cell.x - 1) | 1, (cell.y - 1) | 1})};
    for (const Cell next : {across, along}) {
      const bool in_block = next.x / 2 == cell.x / 2 && next.y / 2 == cell.y / 2;
      if (tiled.contains(next))
        link(number_of(cell), in_block ? via_block : via_square, number_of(next));
    }
  }
  for (Street& street : streets_) {
    if (street.exits[via_square] != nowhere)
      street.partner = entry(street.exits[via_square], via_block);
  }
  for (int y = 0; tiled.width < size.width && y < tiled.height; y += 2)
    bulge({tiled.width - 1, y}, Direction::right);
  for (int x = 1; tiled.height < size.height && x < tiled.width; x += 2)
    bulge({x, tiled.height - 1}, Direction::down);
}

void OneWay::link(int from, int way, int to) {
  streets_[from].exits[way] = to;
  streets_[to].entries[way] = from;
}

// Every cycle uses a block's outer side, so that side can take in the two cells beyond it.
void OneWay::bulge(Cell from, Direction outward) {
  const Cell to = from + turned(outward, 1);
  int last = number_of(from);
  for (const Cell cell : {from + outward, to + outward}) {
    streets_[number_of(cell)].groups = streets_[last].groups;
    link(last, via_block, number_of(cell));
    last = number_of(cell);
  }
  link(last, via_block, number_of(to));
  // The twins must keep the same two neighbours.
  if (has_twins() && from.x >= size_.width - 3 && from.y >= size_.height - 3) return;
  link(number_of(from), via_square, number_of(to));
  streets_[number_of(from)].partner = last;
  streets_[number_of(to)].ends_bulge = true;
}

std::optional<Cell> OneWay::twin_of(Cell cell) const {
  const Cell corner = size_.cell(size_.cells() - 1);
  if (!has_twins() || number_of(cell) != number_of(corner)) return std::nullopt;
  return cell == corner ? size_.cell(number_of(corner)) : corner;
}

int OneWay::lay(const Snake& snake) {
  std::ranges::fill(visited_, long_ago);
  std::ranges::fill(left_, long_ago);
  int latest = long_ago;
  for (int i = snake.length() - 1, from = nowhere; i >= 0; --i) {
    const int cell = number_of(snake.body[i]);
    if (from != nowhere) {
      const int way = entry(cell, via_block) == from ? via_block : via_square;
      latest =
          std::max(latest, entry(cell, way) == from ? std::min(clash(cell, way), -i - 1) : -i - 1);
    }
    enter(from = cell, -i);
  }
  return latest;
}

bool OneWay::holds(const Snake& snake) const {
  for (int i = 1; i < snake.length(); ++i) {
    const auto& exits = streets_[number_of(snake.body[i])].exits;
    if (std::ranges::count(exits, number_of(snake.body[i - 1])) == 0) return false;
  }
  return true;
}

// One exit from each cell parts the board into rings, and the body lies on one of them. The walk
// follows that one, and joins to it every other ring that it passes.
std::vector<int> OneWay::tour(const Snake& snake) const {
  std::vector<int> onward(cells());
  for (int cell = 0; cell < cells(); ++cell) onward[cell] = exit(cell, via_block);
  const auto switch_exit = [&](int cell) {
    std::swap(onward[cell], onward[streets_[cell].partner]);
  };
  for (int i = 1; i < snake.length(); ++i) {
    const int cell = number_of(snake.body[i]);
    const int next = number_of(snake.body[i - 1]);
    if (next == exit(cell, via_square) && next != onward[cell]) switch_exit(cell);
  }

  std::vector<bool> joined(cells());
  const auto join = [&](int cell) {
    for (; !joined[cell]; cell = onward[cell]) joined[cell] = true;
  };
  std::vector<int> walk;
  int head = number_of(snake.head());
  join(head);
  while (std::ssize(walk) < cells()) {
    if (const int partner = streets_[head].partner; partner != nowhere && !joined[partner]) {
      join(partner);
      switch_exit(head);
    }
    walk.push_back(head = onward[head]);
  }
  return walk;
}

}  // namespace snakepit
