#pragma once

#include <cstdint>
#include <limits>
#include <span>

#include "snakepit/protocol/game/board.hpp"

namespace snakepit {

// How a search treats the body: as a wall, or as cells that clear when the tail moves on.
enum class Tail : std::uint8_t { frozen, moving };

// For each cell, the first move on which the head may enter it. The next move is move 1.
class Obstacles {
 public:
  static constexpr int never = std::numeric_limits<int>::max();

  explicit Obstacles(const Rules& rules)
      : opens_at_(rules.size, 0, never), solid_tail_(rules.solid_tail), map_(rules.map) {
    lay_walls();
  }

  // Forgets all but the walls, and lays down one snake: a Body, or any cells listed head first.
  template <typename Cells>
  void lay(const Cells& body, int length, Tail tail, int growing = 0) {
    opens_at_.fill(0);
    lay_walls();
    const int linger = growing + (solid_tail_ ? 1 : 0);
    for (int i = length - 1; i >= 0; --i) {
      opens_at_[body[i]] = tail == Tail::frozen ? never : length - i + linger;
    }
    // Even a neck that is also the tail cannot be reversed into.
    if (length > 1) opens_at_[body[1]] = std::max(opens_at_[body[1]], 2);
  }
  void lay(const Snake& snake, Tail tail) { lay(snake.body, snake.length(), tail, snake.growing); }
  void lay(std::span<const Cell> body, Tail tail) {
    lay(body, static_cast<int>(body.size()), tail);
  }

  // For a target under a moving body: the tail stays put in the move that eats.
  void allow_for_meal(Cell target) {
    if (!solid_tail_ && opens_at_[target] > 0) ++opens_at_[target];
  }

  void set_opening(Cell cell, int move) { opens_at_[cell] = move; }
  int opening(Cell cell) const { return opens_at_[cell]; }
  bool is_open(Cell cell, int move) const { return move >= opens_at_[cell]; }

 private:
  void lay_walls() {
    for (const Cell wall : map_.walls()) opens_at_[wall] = never;
  }

  CellMap<int> opens_at_;
  bool solid_tail_;
  Map map_;
};

}  // namespace snakepit
