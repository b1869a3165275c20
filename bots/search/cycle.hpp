#pragma once

#include <optional>
#include <span>
#include <vector>

#include "snakepit/protocol/game/board.hpp"

namespace snakepit {

// A closed tour of the board, with each cell's place in it.
//
// A board with two odd sides has no tour of every cell. There one cell is left over, and shares its
// place with its twin: a diagonal neighbour that lies between the same two cells of the tour. That
// makes two cycles, which differ in one cell (Liu and Singh).
class Cycle {
 public:
  static constexpr int outside = -1;

  // Each cell of `order` is next to the following one, and the last to the first.
  Cycle(Size size, std::vector<Cell> order, std::span<const Cell> walls = {});
  Cycle(const Rules& rules, std::vector<Cell> order)
      : Cycle(rules.size, std::move(order), rules.map.walls()) {}

  int length() const { return static_cast<int>(order_.size()); }
  const std::vector<Cell>& cells() const { return order_; }
  // Whether every open cell has a place, twins included.
  bool covers_board() const { return length() + (spare_ ? 1 : 0) == open_cells_; }
  int place_of(Cell cell) const { return places_[cell]; }

  // Moves along the cycle from one cell to another: 0 to length() - 1.
  int distance(Cell from, Cell to) const {
    const int ahead = places_[to] - places_[from];
    return ahead < 0 ? ahead + length() : ahead;
  }

  // The way on from a cell. Before a pair of twins, takes the one with food.
  Direction onward(Cell from, const Board& board) const {
    const Direction direction = onward_[from];
    if (from == before_twins_) [[unlikely]] {
      return choose_twin(board);
    }
    return direction;
  }

  // `moves` is from 0 to length().
  Cell ahead_of(Cell from, int moves) const {
    const int place = places_[from] + moves;
    return order_[place < length() ? place : place - length()];
  }

  bool is_twin(Cell cell) const { return spare_ && places_[cell] == places_[*spare_]; }
  // False for the links on either side of the twins, which must stay as they are.
  bool can_cut_after(Cell cell) const { return cell != before_twins_ && !is_twin(cell); }
  // Gives the cells that follow `from` a new order, which must still make a tour.
  void reorder_after(Cell from, std::span<const Cell> cells);

 private:
  void find_twins(std::span<const Cell> walls);
  Direction choose_twin(const Board& board) const;

  Size size_;
  int open_cells_;
  std::vector<Cell> order_;
  CellMap<int> places_;
  CellMap<Direction> onward_;
  std::optional<Cell> spare_;
  Cell before_twins_{-1, -1};
};

// Down the first column, up and down the others, and home along the top row. It lies on its side
// when only the height is even.
std::vector<Cell> zigzag_tour(Size size);
// The zigzag, unless the map has walls. Throws InputError if it then has no tour.
std::vector<Cell> usual_tour(const Rules& rules);

}  // namespace snakepit
