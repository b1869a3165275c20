#pragma once

#include "snakepit/bots/search/survival.hpp"

namespace snakepit {

// Notices a late move: the snake is then not where the planner last sent it.
class Tracker {
 public:
  bool is_on_course(const Board& board, const Snake& snake) const {
    return board.tick == tick_ && snake.head() == head_;
  }

  Direction send(const Board& board, const Snake& snake, Direction move) {
    tick_ = board.tick + 1;
    head_ = snake.head() + move;
    return move;
  }

 private:
  int tick_ = -1;
  Cell head_;
};

// A path that is followed over several moves without planning again.
class Route {
 public:
  void set(const Path& path) { ahead_.assign(path.rbegin(), path.rend()); }

  // Whether there is more of it, and the snake has kept to it. Forgets it otherwise.
  bool goes_on(const Board& board, const Snake& snake) {
    if (!tracker_.is_on_course(board, snake)) ahead_.clear();
    return !ahead_.empty();
  }

  Direction follow(const Board& board, const Snake& snake) {
    const Direction move = direction_to(snake.head(), ahead_.back());
    ahead_.pop_back();
    return tracker_.send(board, snake, move);
  }

  Path remaining() const { return {ahead_.rbegin(), ahead_.rend()}; }

 private:
  Path ahead_;
  Tracker tracker_;
};

}  // namespace snakepit
