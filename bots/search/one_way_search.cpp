#include "snakepit/bots/search/one_way_search.hpp"

namespace snakepit {
namespace {

constexpr int too_far = 1'000'000;

}  // namespace

OneWaySearch::OneWaySearch(const Rules& rules)
    : rules_(rules),
      streets_(rules.size),
      // A good position outlasts the next apple, and the more so the larger the board.
      future_weight_(std::min(2.0, 1.2 + rules.size.cells() / 1000.0)),
      // Free cells that lie together stay near for many apples. On 10×10 they are near anyway.
      join_worth_(0.2 * std::clamp((rules.size.cells() - 100) / 800.0, 0.0, 1.0)),
      arrivals_(rules.size.cells()),
      queue_(rules.size.cells() + 1) {}

void OneWaySearch::begin(const Snake& snake) {
  length_ = snake.length();
  start_ = streets_.number_of(snake.head());
  old_clash_ = streets_.lay(snake);
  best_.clear();
  weighed_.clear();
}

bool OneWaySearch::is_open(int cell, int move) const {
  const int gap = rules_.solid_tail || cell == target_ || length_ == 2 ? 1 : 0;
  return streets_.visited_at(cell) + gap <= move - length_;
}

void OneWaySearch::step_to(int cell) {
  path_.push_back(cell);
  undo_.push_back(streets_.enter(cell, static_cast<int>(path_.size())));
}

void OneWaySearch::step_back_to(std::size_t moves) {
  for (; path_.size() > moves; path_.pop_back(), undo_.pop_back()) streets_.take_back(undo_.back());
}

Path OneWaySearch::any_step(const Snake& snake) {
  begin(snake);
  target_ = OneWay::nowhere;
  for (const int way : {1, 0}) {
    const int next = streets_.exit(start_, way);
    if (next != OneWay::nowhere && is_open(next, 1) &&
        streets_.clash(next, way) == OneWay::long_ago) {
      return {rules_.size.cell(next)};
    }
  }
  return {};
}

Path OneWaySearch::to_target(const Snake& snake, Cell target, Dice dice, Budget budget) {
  begin(snake);
  target_ = streets_.number_of(target);
  if (old_clash_ == OneWay::long_ago) {
    walk_with_tail_frozen();
    if (head() == target_ && !path_.empty()) weigh_path(budget);
    step_back_to(0);
  }

  const int clock = snake.moves_left.value_or(too_far);
  int moves = fewest_moves(snake.head(), target);
  const int most =
      std::min(clock, best_.empty() ? moves + rules_.size.cells() : static_cast<int>(best_.size()));
  for (; moves <= most && !budget.is_late(); moves += 4) {
    if (!measure_distances(moves)) continue;
    bool found = false;
    for (int tries = 0; tries < 4 && !found; ++tries) found = wander(moves, 0, dice, budget);
    if (!found) continue;
    try_variations(moves, clock, dice, budget);
    break;
  }

  Path path;
  for (const int cell : best_) path.push_back(rules_.size.cell(cell));
  return path;
}

// A block takes four moves to go round, so all ways between two cells are equally long, modulo
// four.
int OneWaySearch::fewest_moves(Cell from, Cell to) const {
  const auto phase = [](Cell cell) {
    return (cell.y % 2 == 0 ? cell.x % 2 : 3 - cell.x % 2) + 2 * (cell.x / 2 + cell.y / 2);
  };
  const int least = std::max({1, distance(from, to), old_clash_ + length_ + 1});
  return least + ((phase(to) - phase(from) - least) & 3);
}

// Other paths of the shortest length and of the next: some new, most of them changes to the best.
void OneWaySearch::try_variations(int shortest, int clock, Dice& dice, Budget& budget) {
  other_distances_.swap(distances_);
  int moves = shortest + 4;
  measure_distances(moves);
  // Most of the tries repeat an earlier one when there are few paths.
  for (int tries = 0; tries < 1000 && !budget.spent(); ++tries) {
    const bool as_long_as_best = (moves > shortest) == (std::ssize(best_) > shortest);
    if (moves > clock || dice.below(4) < (as_long_as_best ? 1 : 3)) {
      moves = moves == shortest ? shortest + 4 : shortest;
      other_distances_.swap(distances_);
    }
    if (moves > clock) continue;
    wander(moves, dice.below(10) < 3 ? 0 : dice.below(static_cast<int>(best_.size())), dice,
           budget);
  }
}

// While the tail stands still, moves without a clash go round a whole cycle, and so meet the
// target.
void OneWaySearch::walk_with_tail_frozen() {
  const Cell target = rules_.size.cell(target_);
  while (path_.empty() || head() != target_) {
    int best = OneWay::nowhere;
    for (const int way : {0, 1}) {
      const int next = streets_.exit(head(), way);
      if (next == OneWay::nowhere || streets_.visited_at(next) != OneWay::long_ago ||
          streets_.clash(next, way) != OneWay::long_ago) {
        continue;
      }
      if (best == OneWay::nowhere ||
          distance(rules_.size.cell(next), target) < distance(rules_.size.cell(best), target))
        best = next;
    }
    if (best == OneWay::nowhere) return;
    step_to(best);
  }
}

// How far each cell is from the target for a path of `moves`, going by the present body alone.
bool OneWaySearch::measure_distances(int moves) {
  distances_.assign(rules_.size.cells(), too_far);
  distances_[target_] = 0;
  queue_[0] = target_;
  bool reachable = false;
  for (int next = 0, end = 1; next < end; ++next) {
    const int cell = queue_[next];
    if (distances_[cell] >= moves || !is_open(cell, moves - distances_[cell])) continue;
    for (const int way : {0, 1}) {
      const int from = streets_.entry(cell, way);
      if (from == OneWay::nowhere || streets_.clash(cell, way) >= moves - length_) continue;
      reachable = reachable || from == start_;
      if (distances_[from] != too_far) continue;
      distances_[from] = distances_[cell] + 1;
      queue_[end++] = from;
    }
  }
  return reachable;
}

// A random path of exactly `moves`, which begins as the best one does for `follow` moves.
bool OneWaySearch::wander(int moves, int follow, Dice& dice, Budget& budget) {
  // Paths that keep to one side, or go straight, are tidier than those of a fair coin.
  const int lean = dice.below(4);
  const int noise = 2 << dice.below(5);
  const int most_steps = 3 * moves;
  int steps = 0;
  const auto extend = [&](const auto& self, int came_by) -> bool {
    const int move = static_cast<int>(path_.size()) + 1;
    if (move > moves) return true;
    int first = lean < 2 ? lean : (lean == 2 ? 1 - came_by : dice.below(2));
    if (move <= follow + 1 && follow > 0) {
      first = (streets_.exit(head(), 0) == best_[move - 1]) == (move <= follow) ? 0 : 1;
    } else if ((dice.next() & (noise - 1)) == 0) {
      first = 1 - first;
    }
    for (const int way : {first, 1 - first}) {
      const int next = streets_.exit(head(), way);
      if (next == OneWay::nowhere || move + distances_[next] > moves ||
          (next == target_ && move < moves) || !is_open(next, move) ||
          streets_.clash(next, way) >= moves - length_ || ++steps > most_steps) {
        continue;
      }
      step_to(next);
      if (self(self, way)) return true;
      step_back_to(move - 1);
    }
    return false;
  };
  const bool found = extend(extend, 0);
  budget.spend(2 * steps + 1);
  if (found) weigh_path(budget);
  step_back_to(0);
  return found;
}

void OneWaySearch::weigh_path(Budget& budget) {
  std::uint64_t hash = 0;
  for (const int cell : path_) hash = (hash + cell + 1) * 0x9E3779B97F4A7C15;
  if (std::ranges::count(weighed_, hash) > 0) return;
  weighed_.push_back(hash);
  budget.spend(rules_.size.cells());
  const double cost = static_cast<double>(path_.size()) + future_weight_ * cost_of_position();
  if (!best_.empty() && cost >= best_cost_) return;
  best_cost_ = cost;
  best_ = path_;
}

// Mostly the mean distance to the free cells, through the streets while the tail moves on. A way
// with a clash will in truth wait for it or go round, which seldom takes long.
double OneWaySearch::cost_of_position() {
  const int longest_wait = rules_.size.cells() > 400 ? 4 : 8;
  const int tail = static_cast<int>(path_.size()) - length_;
  const int all_free = rules_.size.cells() - length_ - 1;
  std::ranges::fill(arrivals_, Arrival{});
  queue_[0] = head();
  arrivals_[head()].next_move = 1;
  long total = 0;
  int joins = 0;
  int unreached = all_free;
  for (int next = 0, end = 1; next < end && unreached > 0; ++next) {
    const int cell = queue_[next];
    const auto [move, clear_at] = arrivals_[cell];
    for (const int way : {0, 1}) {
      const int onward = streets_.exit(cell, way);
      if (onward == OneWay::nowhere || arrivals_[onward].next_move != 0 ||
          streets_.visited_at(onward) >= tail + move)
        continue;
      arrivals_[onward] = {move + 1, std::max(clear_at, streets_.clash(onward, way) - tail + 1)};
      queue_[end++] = onward;
      if (streets_.visited_at(onward) >= tail) continue;
      total += std::clamp(arrivals_[onward].clear_at, move, move + longest_wait);
      --unreached;
      for (const int side : {0, 1}) {
        const int beside = streets_.exit(onward, side);
        joins += beside != OneWay::nowhere && streets_.visited_at(beside) < tail ? 1 : 0;
      }
    }
  }
  return static_cast<double>(total + static_cast<long>(unreached) * all_free) /
             std::max(1, all_free) -
         join_worth_ * joins;
}

}  // namespace snakepit
