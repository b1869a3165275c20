#include "snakepit/bots/search/connected_path.hpp"

#include "snakepit/bots/search/scout.hpp"

namespace snakepit {
namespace {

// Depth-first search of the tree of paths, one length at a time.
class PathTree {
 public:
  PathTree(const Board& board, const Snake& snake, Cell target, Budget budget)
      : snake_(snake),
        target_(target),
        cells_(board.rules.open_cells()),
        budget_(budget),
        obstacles_(board.rules),
        afterwards_(board.rules),
        finder_(board.size()) {
    obstacles_.lay(snake, Tail::moving);
    obstacles_.allow_for_meal(target);
    obstacles_.set_opening(snake.head(), Obstacles::never);
  }

  ConnectedPath search() {
    // Every path between two cells has the same parity.
    for (int length = distance(snake_.head(), target_); deeper_ && !budget_.spent(); length += 2) {
      deeper_ = false;
      if (extend(snake_.head(), length)) return {path_};
    }
    return {.cut_short = budget_.spent()};
  }

 private:
  bool extend(Cell from, int moves_left) {
    if (from == target_) return moves_left == 0 && leaves_one_piece();
    if (distance(from, target_) > moves_left) {
      deeper_ = true;
      return false;
    }
    for (const Direction way : all_directions) {
      const Cell next = from + way;
      const int opening = obstacles_.opening(next);
      if (opening > std::ssize(path_) + 1 || !budget_.spend()) continue;
      obstacles_.set_opening(next, Obstacles::never);
      path_.push_back(next);
      if (extend(next, moves_left - 1)) return true;
      path_.pop_back();
      obstacles_.set_opening(next, opening);
    }
    return false;
  }

  bool leaves_one_piece() {
    const std::vector<Cell> body = body_after_meal(snake_, path_);
    const int free_cells = cells_ - static_cast<int>(body.size());
    budget_.spend(free_cells);
    afterwards_.lay(body, Tail::frozen);
    for (const Direction way : all_directions) {
      const Cell next = target_ + way;
      if (afterwards_.is_open(next, 1)) return finder_.flood(afterwards_, next) == free_cells;
    }
    return free_cells == 0;
  }

  const Snake& snake_;
  Cell target_;
  int cells_;
  Budget budget_;
  Obstacles obstacles_;
  Obstacles afterwards_;
  PathFinder finder_;
  Path path_;
  // Whether the length cut off any branch.
  bool deeper_ = true;
};

}  // namespace

ConnectedPath shortest_connected_path(const Board& board, const Snake& snake, Cell target,
                                      Budget budget) {
  return PathTree(board, snake, target, budget).search();
}

}  // namespace snakepit
