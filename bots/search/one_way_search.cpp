#include "snakepit/bots/search/one_way_search.hpp"

namespace snakepit {
namespace {

constexpr int too_far = 1'000'000;

// The two ways out of a cell, as OneWay numbers them.
constexpr int via_block = 0;
constexpr int via_square = 1;

constexpr int other_way(int way) {
  return 1 - way;
}

// The moves that it takes to go round a block. Any two paths between the same cells differ in
// length by a multiple of this.
constexpr int block_lap = 4;

// The way out of each cell that a random path tries first. Paths that keep to one side, or go
// straight, are tidier than those of a fair coin.
enum class Lean { block, square, straight, coin };
constexpr int kinds_of_lean = 4;

int leaning_way(Lean lean, int came_by, Dice& dice) {
  if (lean == Lean::block) return via_block;
  if (lean == Lean::square) return via_square;
  return lean == Lean::straight ? other_way(came_by) : dice.below(2);
}

struct Chance {
  int times;
  int out_of;

  bool comes_up(Dice& dice) const { return dice.below(out_of) < times; }
};

// What a move saved on the way to the next apple is worth, against one saved now. A good position
// outlasts that apple, and the more so the larger the board.
double future_weight_on(Size size) {
  constexpr double least = 1.2;
  constexpr double most = 2;
  constexpr double cells_to_add_one = 1000;
  return std::min(most, least + size.cells() / cells_to_add_one);
}

// What two free cells side by side are worth, in moves. Free cells that lie together stay near for
// many apples. On a small board they are near anyway.
double join_worth_on(Size size) {
  constexpr double full_worth = 0.2;
  constexpr double small_board = 10 * 10;
  constexpr double large_board = 30 * 30;
  const double largeness = (size.cells() - small_board) / (large_board - small_board);
  return full_worth * std::clamp(largeness, 0.0, 1.0);
}

// The most moves that a clash is taken to cost.
int longest_wait_on(Size size) {
  constexpr int middling_board = 20 * 20;
  return size.cells() > middling_board ? block_lap : 2 * block_lap;
}

}  // namespace

OneWaySearch::OneWaySearch(const Rules& rules)
    : rules_(rules),
      streets_(rules.size),
      future_weight_(future_weight_on(rules.size)),
      join_worth_(join_worth_on(rules.size)),
      arrivals_(rules.size.cells()),
      queue_(rules.size.cells() + 1) {}

void OneWaySearch::begin(const Snake& snake) {
  // A tail that stays put is as slow to leave as that of a longer snake.
  length_ = std::min(snake.length() + snake.growing, rules_.size.cells());
  start_ = streets_.number_of(snake.head());
  old_clash_ = streets_.lay(snake);
  best_.clear();
  weighed_.clear();
}

bool OneWaySearch::is_open(int cell, int move) const {
  // The tail must be one move further on if its cell is fatal, if a meal keeps it where it is, or
  // if entering its cell would be a reversal.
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
  for (const int way : {via_square, via_block}) {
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
  constexpr int tries_for_each_length = 4;
  for (; moves <= most && !budget.is_late(); moves += block_lap) {
    if (!measure_distances(moves)) continue;
    bool found = false;
    for (int tries = 0; tries < tries_for_each_length && !found; ++tries)
      found = wander(moves, 0, dice, budget);
    if (!found) continue;
    try_variations(moves, clock, dice, budget);
    break;
  }

  Path path;
  for (const int cell : best_) path.push_back(rules_.size.cell(cell));
  return path;
}

// No path is shorter than this. Every move adds one to a cell's phase, modulo `block_lap`, so the
// phases of the two ends say which lengths are possible.
int OneWaySearch::fewest_moves(Cell from, Cell to) const {
  const auto phase = [](Cell cell) {
    const int clockwise_corner = cell.y % 2 == 0 ? cell.x % 2 : block_lap - 1 - cell.x % 2;
    const int blocks_from_origin = cell.x / 2 + cell.y / 2;
    return clockwise_corner + blocks_from_origin * block_lap / 2;
  };
  const int least = std::max({1, distance(from, to), old_clash_ + length_ + 1});
  return least + ((phase(to) - phase(from) - least) & (block_lap - 1));
}

// Other paths of the shortest length and of the next: some new, most of them changes to the best.
void OneWaySearch::try_variations(int shortest, int clock, Dice& dice, Budget& budget) {
  // Most of the tries repeat an earlier one when there are few paths.
  constexpr int most_tries = 1000;
  constexpr Chance leave_best_length{1, 4};
  constexpr Chance return_to_best_length{3, 4};
  constexpr Chance start_afresh{3, 10};

  other_distances_.swap(distances_);
  const int longer = shortest + block_lap;
  int moves = longer;
  measure_distances(moves);
  for (int tries = 0; tries < most_tries && !budget.spent(); ++tries) {
    const bool as_long_as_best = (moves > shortest) == (std::ssize(best_) > shortest);
    const Chance change_length = as_long_as_best ? leave_best_length : return_to_best_length;
    if (moves > clock || change_length.comes_up(dice)) {
      moves = moves == shortest ? longer : shortest;
      other_distances_.swap(distances_);
    }
    if (moves > clock) continue;
    const int follow = start_afresh.comes_up(dice) ? 0 : dice.below(static_cast<int>(best_.size()));
    wander(moves, follow, dice, budget);
  }
}

// While the tail stands still, moves without a clash go round a whole cycle, and so meet the
// target.
void OneWaySearch::walk_with_tail_frozen() {
  const Cell target = rules_.size.cell(target_);
  while (path_.empty() || head() != target_) {
    int best = OneWay::nowhere;
    for (const int way : {via_block, via_square}) {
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
    for (const int way : {via_block, via_square}) {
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
  // A path goes against its lean once in 2, 4, 8, 16 or 32 moves.
  constexpr int levels_of_noise = 5;
  // Steps that are taken back count too, so this ends a search that is stuck.
  constexpr int steps_for_each_move = 3;
  constexpr int nodes_for_each_step = 2;

  const auto lean = static_cast<Lean>(dice.below(kinds_of_lean));
  const int stray_once_in = 2 << dice.below(levels_of_noise);
  const int most_steps = steps_for_each_move * moves;
  int steps = 0;
  const auto extend = [&](const auto& self, int came_by) -> bool {
    const int move = static_cast<int>(path_.size()) + 1;
    if (move > moves) return true;
    int first = leaning_way(lean, came_by, dice);
    if (move <= follow + 1 && follow > 0) {
      const bool best_stays_in_block = streets_.exit(head(), via_block) == best_[move - 1];
      const int best_way = best_stays_in_block ? via_block : via_square;
      first = move <= follow ? best_way : other_way(best_way);
    } else if ((dice.next() & (stray_once_in - 1)) == 0) {
      first = other_way(first);
    }
    for (const int way : {first, other_way(first)}) {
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
  const bool found = extend(extend, via_block);
  budget.spend(nodes_for_each_step * steps + 1);
  if (found) weigh_path(budget);
  step_back_to(0);
  return found;
}

void OneWaySearch::weigh_path(Budget& budget) {
  constexpr std::uint64_t fibonacci_hash_factor = 0x9E3779B97F4A7C15;
  std::uint64_t hash = 0;
  for (const int cell : path_) hash = (hash + cell + 1) * fibonacci_hash_factor;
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
  const int longest_wait = longest_wait_on(rules_.size);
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
    for (const int way : {via_block, via_square}) {
      const int onward = streets_.exit(cell, way);
      if (onward == OneWay::nowhere || arrivals_[onward].next_move != 0 ||
          streets_.visited_at(onward) >= tail + move)
        continue;
      arrivals_[onward] = {move + 1, std::max(clear_at, streets_.clash(onward, way) - tail + 1)};
      queue_[end++] = onward;
      if (streets_.visited_at(onward) >= tail) continue;
      total += std::clamp(arrivals_[onward].clear_at, move, move + longest_wait);
      --unreached;
      for (const int side : {via_block, via_square}) {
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
