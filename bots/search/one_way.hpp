#pragma once

#include <array>
#include <limits>
#include <optional>
#include <vector>

#include "snakepit/bots/search/path_finder.hpp"

namespace snakepit {

// The one-way streets of a board without walls, and a snake's trail through them.
//
// The board is tiled with 2×2 blocks, which are driven clockwise, and again with the 2×2 squares
// between them, where the whole rim counts as one. Each move stays in its block or its square. A
// body lies on a Hamiltonian cycle exactly if it never comes back to a block or a square except by
// the way it left: then the block borders that it crosses, and those it passes by, can both be
// completed to a spanning tree of the blocks, and the cycle is that tree's outline.
//
// The blocks along an odd side are three cells deep: their rings bulge out into the last row or
// column, and to pass a bulge by is a clash. With two odd sides, the far corner is the twin of the
// cell diagonally inside it, as in Cycle, and the two share a number.
//
// Cells are numbers here. Each has the time when the head last entered it; the present is 0.
class OneWay {
 public:
  // The two ways out of a cell, or into it. The way past a bulge counts as that of a square.
  static constexpr int via_block = 0;
  static constexpr int via_square = 1;
  static constexpr std::array both_ways{via_block, via_square};

  static constexpr int nowhere = -1;
  static constexpr int long_ago = std::numeric_limits<int>::min() / 2;

  explicit OneWay(Size size);

  // The cells of a whole cycle.
  int cells() const { return size_.cells() - (has_twins() ? 1 : 0); }
  bool has_twins() const { return size_.cells() % 2 == 1; }
  std::optional<Cell> twin_of(Cell cell) const;
  int number_of(Cell cell) const {
    const int number = cell.y * size_.width + cell.x;
    return number < cells() ? number : number - size_.width - 1;
  }
  int exit(int cell, int way) const { return streets_[cell].exits[way]; }
  int entry(int cell, int way) const { return streets_[cell].entries[way]; }
  int visited_at(int cell) const { return visited_[cell]; }

  // The time of the latest cell that must have left the body before a body that enters `cell` this
  // way lies on a cycle again. `long_ago` if there is none.
  int clash(int cell, int way) const {
    const Street& street = streets_[cell];
    if (street.ends_bulge) return way == via_block ? long_ago : -long_ago;
    const int last = left_[street.groups[1 - way]];
    const int other = street.entries[1 - way];
    return other == nowhere || visited_[other] == last ? long_ago : last;
  }

  // Forgets all else. Returns the body's own latest clash, counting any move against the streets.
  int lay(const Snake& snake);
  // Whether no part of the body goes against the streets.
  bool holds(const Snake& snake) const;
  // A walk from the head through every cell, which never catches up with a moving tail if the
  // streets hold the body. It adds no clash to a body that has none.
  std::vector<int> tour(const Snake& snake) const;

  struct Undo {
    int cell;
    int visited;
    std::array<int, 2> left;
  };
  Undo enter(int cell, int time) {
    const auto [block, square] = streets_[cell].groups;
    const Undo undo{cell, visited_[cell], {left_[block], left_[square]}};
    visited_[cell] = left_[block] = left_[square] = time;
    return undo;
  }
  void take_back(const Undo& undo) {
    const auto [block, square] = streets_[undo.cell].groups;
    visited_[undo.cell] = undo.visited;
    left_[block] = undo.left[0];
    left_[square] = undo.left[1];
  }

 private:
  struct Street {
    std::array<int, 2> exits{nowhere, nowhere};
    std::array<int, 2> entries{nowhere, nowhere};
    std::array<int, 2> groups{};
    // The cell that must take the other exit, if this one has two.
    int partner = nowhere;
    bool ends_bulge = false;
  };

  void link(int from, int way, int to);
  void bulge(Cell from, Direction outward);

  Size size_;
  std::vector<Street> streets_;
  std::vector<int> visited_;
  // For each block and square, the time of its latest cell.
  std::vector<int> left_;
};

}  // namespace snakepit
