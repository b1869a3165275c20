#pragma once

#include <vector>

#include "snakepit/protocol/game/dice.hpp"
#include "snakepit/protocol/game/picture.hpp"

namespace snakepit {

// Closed rings that pass through each open cell of a map once between them. Two rings that run side
// by side can be joined into one, and a single ring is a full cycle.
class Rings {
 public:
  Rings(const Picture& picture, Dice dice);

  // Makes each whole 2×2 block a ring, and then works the other cells in. False if that cannot be.
  bool cover();
  // Joins all that it can. Returns how many are left.
  int join();
  // Reroutes the small rings at random and joins again, or goes back if that leaves more than
  // `count`. Returns how many are left.
  int shake(int count);

  // The cells of the first ring, in order.
  std::vector<Cell> tour() const { return ring_from(cells_.front()); }

 private:
  bool is_linked(Cell cell, Direction way) const {
    return (links_[cell] >> static_cast<unsigned>(way) & 1U) != 0;
  }
  int links_of(Cell cell) const { return std::popcount(links_[cell]); }
  void flip_link(Cell cell, Direction way);
  // The square has that cell at its top left.
  void flip_square(Cell corner);
  std::vector<Cell> whole_blocks(Cell origin) const;
  bool add_link(Cell from, std::optional<Direction> barred = {});
  std::vector<Cell> ring_from(Cell start) const;
  std::vector<std::vector<Cell>> all_rings() const;

  Size size_;
  Dice dice_;
  CellMap<char> open_;
  std::vector<Cell> cells_;
  // A bit for each direction in which the cell's ring goes on.
  CellMap<std::uint8_t> links_;
  // For add_link: the search that last reached each cell, and the way by which it came.
  CellMap<std::pair<int, Direction>> reached_;
  int search_ = 0;
};

}  // namespace snakepit
