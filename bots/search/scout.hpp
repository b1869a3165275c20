#pragma once

#include <span>
#include <vector>

#include "snakepit/bots/search/stretch.hpp"
#include "snakepit/bots/search/survival.hpp"

namespace snakepit {

// The body, head first, after the snake has followed the path and eaten at its end.
std::vector<Cell> body_after_meal(const Snake& snake, const Path& path);

// How much it then has still to grow.
int growing_after_meal(const Board& board, const Snake& snake, const Path& path);

// Closes a path that ends on the tail, by way of the body. No path gives no loop.
Path loop_through(Path to_tail, std::span<const Cell> body);

// The searches that planners are made of, for one snake on a board of its own.
class Scout {
 public:
  explicit Scout(const Rules& rules) : rules_(rules), obstacles_(rules), finder_(rules.size) {}

  // The shortest path, through cells that the tail will have left by then. Empty without a target.
  Path to_target(const Board& board, const Snake& snake);
  // Whether, after a detour, the shortest path still eats in time and lets the snake go on. The
  // snake must not be growing.
  bool can_eat_after(const Board& board, const Snake& snake, const Path& detour);
  // The shortest path through free cells onto the tail's cell, which closes a loop with the body.
  // It is stretched to make room for a snake that is growing.
  Path to_tail(std::span<const Cell> body, int growing = 0);
  // Whether a snake with this body has filled the board, or can reach its tail.
  bool can_go_on(std::span<const Cell> body, int growing = 0) {
    return std::ssize(body) == rules_.open_cells() || !to_tail(body, growing).empty();
  }
  bool leaves_room(std::span<const Cell> body, int percent_of_free_cells, int growing = 0);
  // Lengthens the path that the latest search gave, up to `most` moves.
  Path stretched(Cell from, const Path& path, int most = Obstacles::never) {
    return stretch(obstacles_, from, path, most);
  }

  // A way to pass time: of the paths to the tail that begin with each safe move, the longest. With
  // `pack` they are stretched first, and a meal is put off until they take in every cell or time
  // runs short. The dice break ties, or the snake could circle for ever.
  Path around_to_tail(const Board& board, const Snake& snake, bool pack, Dice dice);

 private:
  Rules rules_;
  Obstacles obstacles_;
  PathFinder finder_;
};

}  // namespace snakepit
