#pragma once

#include <cstdint>
#include <limits>
#include <vector>

#include "snakepit/bots/search/obstacles.hpp"

namespace snakepit {

// The cells to enter, in order, without the one the head is on. Empty when there is no way.
using Path = std::vector<Cell>;

// Searches that respect when each cell opens. Each cell is entered at the first chance only, so
// they do not find a way that needs a detour to wait for the tail. Reuse one finder: it keeps its
// memory between searches.
class PathFinder {
 public:
  explicit PathFinder(Size size) : marks_(size) {}

  Path breadth_first(const Obstacles& obstacles, Cell from, Cell to);
  // A path of the same length, for far fewer cells visited.
  Path a_star(const Obstacles& obstacles, Cell from, Cell to);

  // Counts the cells that can be reached, `from` included, where the head is after `moves_made`
  // moves. Stops counting at `enough`.
  int flood(const Obstacles& obstacles, Cell from, int moves_made = 0,
            int enough = std::numeric_limits<int>::max());

  // About the latest search.
  bool reached(Cell cell) const { return marks_[cell].search == search_; }
  int moves_to(Cell cell) const { return marks_[cell].moves; }
  Path path_to(Cell cell) const;

 private:
  struct Mark {
    std::uint64_t search = 0;
    int moves = 0;
    Direction entered_by = Direction::up;
  };

  void begin(Cell from, int moves_made);
  template <typename Done>
  void spread(const Obstacles& obstacles, Done done);

  CellMap<Mark> marks_;
  std::uint64_t search_ = 0;
  std::vector<Cell> queue_;
  std::vector<Cell> detours_;
  Cell start_;
};

}  // namespace snakepit
