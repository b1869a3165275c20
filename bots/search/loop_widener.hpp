#pragma once

#include <vector>

#include "snakepit/bots/search/budget.hpp"
#include "snakepit/protocol/game/board.hpp"

namespace snakepit {

// A closed loop through the body: the free cells ahead of the head, then the body from the tail.
using ClosedLoop = std::vector<Cell>;

// Brings cells that a loop misses, its holes, into it by backtracking depth-first search.
//
// The loop is cut beside a hole and takes it on as a loose end. A step of the search joins that end
// to a neighbour and cuts the neighbour's onward link instead, which gives a new loose end (Pósa's
// rotation). A loop has as many dark cells as light ones, so it can only close again after taking a
// second hole of the other colour, or after giving up a cell. The body's links are never cut.
class LoopWidener {
 public:
  explicit LoopWidener(Size size) : places_(size), visits_(size) {}

  // Each search takes nodes from `budget`, and leaves the loop as it was if it fails.
  bool add_with_partner(ClosedLoop& loop, const Board& board, Cell hole, Budget& budget) {
    return search(loop, board, hole, false, budget);
  }
  bool add_by_exchange(ClosedLoop& loop, const Board& board, Cell hole, Budget& budget) {
    return search(loop, board, hole, true, budget);
  }

 private:
  static constexpr int missed = -1;
  static constexpr int off_board = -2;

  bool search(ClosedLoop& loop, const Board& board, Cell hole, bool exchange, Budget& budget);
  bool wander();
  bool try_hole(Cell hole);
  bool try_rotation(int pivot);
  void reverse_after(int pivot);
  bool is_body_link(Cell from, Cell to) const;

  CellMap<int> places_;
  CellMap<long> visits_;
  long visit_ = 0;

  // The search under way.
  const Board* board_ = nullptr;
  Budget* budget_ = nullptr;
  std::vector<Cell> strand_;
  std::size_t wanted_length_ = 0;
  // 1 if the strand's first cell is given up.
  int given_up_ = 0;
};

}  // namespace snakepit
