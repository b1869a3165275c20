#include "snakepit/bots/search/rings.hpp"

#include <numeric>
#include <utility>

namespace snakepit {

Rings::Rings(const Picture& picture, Dice dice)
    : size_(picture.size), dice_(dice), open_(size_, 1, 0), links_(size_), reached_(size_) {
  for (const Cell wall : picture.walls) open_[wall] = 0;
  for (int number = 0; number < size_.cells(); ++number) {
    if (open_[size_.cell(number)] != 0) cells_.push_back(size_.cell(number));
  }
}

void Rings::flip_link(Cell cell, Direction way) {
  links_[cell] ^= 1U << static_cast<unsigned>(way);
  links_[cell + way] ^= 1U << static_cast<unsigned>(opposite(way));
}

void Rings::flip_square(Cell corner) {
  for (const Direction way : {Direction::right, Direction::down, Direction::left, Direction::up}) {
    flip_link(corner, way);
    corner = corner + way;
  }
}

std::vector<Cell> Rings::whole_blocks(Cell origin) const {
  std::vector<Cell> corners;
  for (const auto [x, y] : cells_) {
    const bool is_whole = open_[{x + 1, y}] + open_[{x, y + 1}] + open_[{x + 1, y + 1}] == 3;
    if (is_whole && x % 2 == origin.x && y % 2 == origin.y) corners.push_back({x, y});
  }
  return corners;
}

bool Rings::cover() {
  std::vector<Cell> most;
  for (const Cell origin : {Cell{0, 0}, {1, 0}, {0, 1}, {1, 1}}) {
    if (auto blocks = whole_blocks(origin); blocks.size() > most.size()) most = std::move(blocks);
  }
  for (const Cell corner : most) flip_square(corner);
  for (const Cell cell : cells_) {
    while (links_of(cell) < 2) {
      if (!add_link(cell)) return false;
    }
  }
  return true;
}

// Finds a path that goes by a missing link and a present one in turn, to another cell that lacks a
// link, and flips them all. Only its two ends then have more links than before.
bool Rings::add_link(Cell from, std::optional<Direction> barred) {
  reached_[from].first = ++search_;
  std::vector<Cell> queue{from};
  for (std::size_t next = 0; next < queue.size(); ++next) {
    const Cell cell = queue[next];
    const bool adds = distance(from, cell) % 2 == 0;
    if (!adds && links_of(cell) < 2) {
      for (Cell at = cell; at != from; at = at + opposite(reached_[at].second))
        flip_link(at, opposite(reached_[at].second));
      return true;
    }
    std::array ways = all_directions;
    dice_.shuffle<Direction>(ways);
    for (const Direction way : ways) {
      const Cell beside = cell + way;
      if (open_[beside] == 0 || is_linked(cell, way) == adds || reached_[beside].first == search_ ||
          (cell == from && way == barred))
        continue;
      reached_[beside] = {search_, way};
      queue.push_back(beside);
    }
  }
  return false;
}

int Rings::join() {
  const auto rings = all_rings();
  CellMap<int> ring_of(size_);
  for (int ring = 0; ring < std::ssize(rings); ++ring) {
    for (const Cell cell : rings[ring]) ring_of[cell] = ring;
  }
  std::vector<int> joined_to(rings.size());
  std::iota(joined_to.begin(), joined_to.end(), 0);
  const auto root = [&](Cell cell) {
    int ring = ring_of[cell];
    while (joined_to[ring] != ring) ring = joined_to[ring] = joined_to[joined_to[ring]];
    return ring;
  };

  int count = static_cast<int>(rings.size());
  std::vector<Cell> corners = cells_;
  dice_.shuffle<Cell>(corners);
  for (int before = 0; count > 1 && std::exchange(before, count) != count;) {
    for (const Cell corner : corners) {
      const Cell across{corner.x + 1, corner.y + 1};
      const bool side_by_side =
          (is_linked(corner, Direction::right) && is_linked(across, Direction::left)) ||
          (is_linked(corner, Direction::down) && is_linked(across, Direction::up));
      if (!side_by_side || root(corner) == root(across)) continue;
      joined_to[root(corner)] = root(across);
      flip_square(corner);
      --count;
    }
  }
  return count;
}

int Rings::shake(int count) {
  const CellMap<std::uint8_t> before = links_;
  auto rings = all_rings();
  // The longest is spared only mostly, since it may be what is in the way.
  if (!dice_.one_in(4)) rings.erase(std::ranges::max_element(rings, {}, &std::vector<Cell>::size));
  for (const std::vector<Cell>& ring : rings) {
    const Cell cell = ring[dice_.below(static_cast<int>(ring.size()))];
    Direction way = all_directions[dice_.below(4)];
    while (!is_linked(cell, way)) way = turned(way, 1);
    flip_link(cell, way);
    if (!add_link(cell, way)) flip_link(cell, way);
  }
  const int left = join();
  if (left > count) links_ = before;
  return std::min(left, count);
}

std::vector<Cell> Rings::ring_from(Cell start) const {
  std::vector<Cell> ring;
  Direction way = Direction::up;
  for (Cell cell = start; ring.empty() || cell != start; cell = cell + way) {
    ring.push_back(cell);
    way = turned(way, 3);
    while (!is_linked(cell, way)) way = turned(way, 1);
  }
  return ring;
}

std::vector<std::vector<Cell>> Rings::all_rings() const {
  std::vector<std::vector<Cell>> rings;
  CellMap<char> seen(size_);
  for (const Cell start : cells_) {
    if (seen[start] != 0) continue;
    for (const Cell cell : rings.emplace_back(ring_from(start))) seen[cell] = 1;
  }
  return rings;
}

}  // namespace snakepit
