#pragma once

#include <span>

#include "snakepit/bots/search/bitboard.hpp"
#include "snakepit/protocol/game/rules.hpp"

namespace snakepit {

// Judges how well placed a snake is for a target that may land on any cell.
template <std::size_t words>
class Outlook {
 public:
  using Cells = Bitboard<words>;
  // A body as bit numbers, tail first.
  using Trail = std::span<const std::uint16_t>;

  struct Verdict {
    float worth = 0;
    bool reaches_target = false;
  };

  explicit Outlook(const Rules& rules)
      : row_(row_bits(rules.size)),
        cells_(rules.open_cells()),
        clock_(std::min(rules.timeout + 1, 2 * cells_)),
        linger_(rules.solid_tail ? 1 : 0) {}

  // `target` is a bit number, to be reached in `moves_left`.
  [[gnu::flatten]] Verdict judge(const Cells& free, Trail body, unsigned target,
                                 int moves_left) const {
    const int length = static_cast<int>(body.size());
    Verdict verdict{.worth = -untidiness(free, body)};
    Cells open = free;
    Cells reached;
    reached.add(body.back());
    int covered = 0;
    // The head may linger wherever it has room, so the cells that it can reach only ever grow.
    for (int move = 1; move <= clock_; ++move) {
      const int leaving = move - 1 - linger_;
      if (leaving >= 0 && leaving < length) open.add(body[leaving]);
      reached = reached | (reached.around(row_) & open);
      covered = (reached & open).count();
      if (covered < move && move <= length) {
        verdict.worth -= trap_cost + length - move;
        break;
      }
      verdict.worth -= delay_cost * (open.count() - covered);
      if (move <= moves_left && (reached & open).has(target)) verdict.reaches_target = true;
      if (covered < open.count()) continue;
      // From here on the head keeps up with the tail.
      covered = std::min(cells_, cells_ - length + clock_ - linger_);
      const int place = static_cast<int>(std::ranges::find(body, target) - body.begin());
      if (place < length && std::max(move, place + 1 + linger_) <= moves_left)
        verdict.reaches_target = true;
      break;
    }
    verdict.worth += cell_worth * covered;
    return verdict;
  }

  // Whether the head can step onto the trail that the tail has left, and so go round for ever, with
  // this many cells to spare.
  bool can_chase_tail(const Cells& free, Trail body, int spare) const {
    Cells open = free;
    Cells trail;
    Cells front;
    front.add(body.back());
    for (int leaving = -linger_ - spare; front.any(); ++leaving) {
      if (leaving >= 0 && leaving < std::ssize(body)) trail.add(body[leaving]);
      front = front.around(row_);
      if ((front & trail).any()) return true;
      front = front & open;
      open = open - front;
    }
    return std::ssize(body) < 3 || std::ssize(body) == cells_;
  }

  static constexpr unsigned no_target = 64 * words;

 private:
  // Weights are in about points of score. A cell out of reach is a 1% chance of losing what the
  // rest of the game would have scored, which is some 1,000 points when it begins to matter.
  static constexpr float cell_worth = 10;
  // Being trapped loses all of that.
  static constexpr float trap_cost = 1000;
  // The flood is optimistic, and the more so the later it gets to a cell. For each cell and move.
  static constexpr float delay_cost = 0.03F;
  // Free space with a short border leaves many ways to spend a move.
  static constexpr float border_cost = 2;
  // A dead end counts as reached, but a snake that eats there has no way out.
  static constexpr float dead_end_cost = 3;

  float untidiness(const Cells& free, Trail body) const {
    const int joins = (free & free << 1).count() + (free & free << row_).count();
    Cells ways = free;
    ways.add(body.back());
    ways.add(body.front());
    const Cells left = ways << 1;
    const Cells right = ways >> 1;
    const Cells above = ways << row_;
    const Cells below = ways >> row_;
    const Cells passable = (left & right) | (above & below) | ((left | right) & (above | below));
    return border_cost * (4 * free.count() - 2 * joins) + dead_end_cost * (free - passable).count();
  }

  unsigned row_;
  int cells_;
  int clock_;
  int linger_;
};

}  // namespace snakepit
