#pragma once

#include "snakepit/bots/search/survival.hpp"

namespace snakepit {

// Heads for the target around the body as it lies now, with no thought for what comes after.
class GreedyChase {
 public:
  using Search = Path (PathFinder::*)(const Obstacles&, Cell, Cell);

  GreedyChase(const Rules& rules, Search search)
      : obstacles_(rules), finder_(rules.size), search_(search) {}

  Direction choose(const Board& board, const Snake& me) {
    path_.clear();
    const auto target = target_of(board);
    // In snek there is often no target, or one under the body: nothing to chase yet.
    if (!target || !board.is_free(*target)) return roomiest_move(board, me);
    obstacles_.lay(me, Tail::frozen);
    path_ = (finder_.*search_)(obstacles_, me.head(), *target);
    return path_.empty() ? me.heading : direction_to(me.head(), path_.front());
  }

  // The path of the latest choice.
  const Path& path() const { return path_; }

 private:
  Obstacles obstacles_;
  PathFinder finder_;
  Search search_;
  Path path_;
};

}  // namespace snakepit
