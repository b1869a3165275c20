#include "snakepit/bots/search/path_finder.hpp"

namespace snakepit {

void PathFinder::begin(Cell from, int moves_made) {
  marks_[from] = {.search = ++search_, .moves = moves_made};
  start_ = from;
  queue_.assign(1, from);
}

template <typename Done>
void PathFinder::spread(const Obstacles& obstacles, Done done) {
  for (std::size_t next = 0; next < queue_.size() && !done(); ++next) {
    const Cell cell = queue_[next];
    const int moves = marks_[cell].moves + 1;
    for (const Direction direction : all_directions) {
      const Cell neighbour = cell + direction;
      if (!obstacles.is_open(neighbour, moves) || reached(neighbour)) continue;
      marks_[neighbour] = {search_, moves, direction};
      queue_.push_back(neighbour);
    }
  }
}

Path PathFinder::breadth_first(const Obstacles& obstacles, Cell from, Cell to) {
  begin(from, 0);
  spread(obstacles, [&] { return reached(to); });
  return path_to(to);
}

// A step leaves moves + distance as it is, or adds two. So two stacks serve as the priority queue.
Path PathFinder::a_star(const Obstacles& obstacles, Cell from, Cell to) {
  begin(from, 0);
  detours_.clear();
  for (int estimate = distance(from, to); !queue_.empty(); estimate += 2) {
    while (!queue_.empty() && !reached(to)) {
      const Cell cell = queue_.back();
      queue_.pop_back();
      const int moves = marks_[cell].moves + 1;
      if (moves - 1 + distance(cell, to) < estimate) continue;
      for (const Direction direction : all_directions) {
        const Cell neighbour = cell + direction;
        if (!obstacles.is_open(neighbour, moves)) continue;
        if (reached(neighbour) && marks_[neighbour].moves <= moves) continue;
        marks_[neighbour] = {search_, moves, direction};
        (moves + distance(neighbour, to) == estimate ? queue_ : detours_).push_back(neighbour);
      }
    }
    if (reached(to)) break;
    queue_.swap(detours_);
  }
  return path_to(to);
}

int PathFinder::flood(const Obstacles& obstacles, Cell from, int moves_made, int enough) {
  begin(from, moves_made);
  spread(obstacles, [&] { return std::ssize(queue_) >= enough; });
  return std::min(static_cast<int>(queue_.size()), enough);
}

Path PathFinder::path_to(Cell cell) const {
  Path path;
  if (!reached(cell)) return path;
  path.reserve(moves_to(cell));
  for (; cell != start_; cell = cell + opposite(marks_[cell].entered_by)) path.push_back(cell);
  std::ranges::reverse(path);
  return path;
}

}  // namespace snakepit
