#include "snakepit/bots/search/one_way_search.hpp"

#include <utility>

namespace snakepit {
namespace {

constexpr int too_far = 1'000'000;

constexpr int other_way(int way) {
  return 1 - way;
}

// The moves that it takes to go round a block, and the moves that a bulge adds.
constexpr int block_lap = 4;
constexpr int bulge_moves = 2;

// The way out of each cell that a random path tries first. Paths that keep to one side, or go
// straight, are tidier than those of a fair coin.
enum class Lean { block, square, straight, coin };
constexpr int kinds_of_lean = 4;

int leaning_way(Lean lean, int came_by, Dice& dice) {
  if (lean == Lean::block) return OneWay::via_block;
  if (lean == Lean::square) return OneWay::via_square;
  return lean == Lean::straight ? other_way(came_by) : dice.below(2);
}

// How often a random path strays from its lean is one of this many powers of two.
constexpr int levels_of_noise = 5;
constexpr int nodes_for_each_step = 2;

bool strays(Dice& dice, int once_in) {
  return (dice.next() & (once_in - 1)) == 0;
}

struct Chance {
  int times;
  int out_of;

  bool comes_up(Dice& dice) const { return dice.below(out_of) < times; }
};

}  // namespace

OneWaySearch::OneWaySearch(const Rules& rules)
    : rules_(rules),
      streets_(rules.size),
      outlook_(streets_, rules.size),
      lap_(rules.size.width % 2 + rules.size.height % 2 == 0 ? block_lap : bulge_moves),
      queue_(rules.size.cells() + 1) {}

void OneWaySearch::begin(const Snake& snake) {
  // A tail that stays put is as slow to leave as that of a longer snake.
  length_ = std::min(snake.length() + snake.growing, streets_.cells());
  clock_ = snake.moves_left.value_or(too_far);
  old_clash_ = streets_.lay(snake);
  trail_.assign(length_, OneWay::nowhere);
  for (int i = 0; i < std::min(length_, snake.length()); ++i)
    trail_[length_ - 1 - i] = streets_.number_of(snake.body[i]);
  families_.clear();
  best_.clear();
  weighed_.clear();
}

bool OneWaySearch::is_open(int cell, int move) const {
  // The tail must be one move further on if its cell is fatal, if a meal keeps it where it is, or
  // if entering its cell would be a reversal.
  const int gap = rules_.solid_tail || cell == target_ || length_ == 2 ? 1 : 0;
  return streets_.visited_at(cell) + gap <= move - length_;
}

bool OneWaySearch::allows(const Family& family, int cell, int way) const {
  return !family.tidy || streets_.clash(cell, way) < family.moves - length_;
}

// A body with a clash may lie on a ring with no cell to spare. That is safe only if the head can
// follow right behind a tail that keeps moving.
bool OneWaySearch::may_be_untidy(const Snake& snake) const {
  return !rules_.solid_tail && !rules_.has_growth() && streets_.holds(snake);
}

void OneWaySearch::step_to(int cell) {
  trail_.push_back(cell);
  undo_.push_back(streets_.enter(cell, moves_made() + 1));
}

void OneWaySearch::step_back_to(int moves) {
  for (; moves_made() > moves; trail_.pop_back(), undo_.pop_back())
    streets_.take_back(undo_.back());
}

Path OneWaySearch::any_step(const Snake& snake) {
  begin(snake);
  target_ = OneWay::nowhere;
  for (const int way : {OneWay::via_square, OneWay::via_block}) {
    const int next = streets_.exit(head(), way);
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
  if (length_ == streets_.cells()) return follow_tour(snake, target);
  if (may_be_untidy(snake)) {
    add_families({.moves = fewest_moves(1), .tidy = false}, dice, budget);
    add_families({.moves = fewest_moves(families_.empty() ? 1 : families_.front().moves)}, dice,
                 budget);
  } else {
    add_families({.moves = fewest_moves(old_clash_ + length_ + 1)}, dice, budget);
  }
  if (best_.empty()) return follow_tour(snake, target);
  try_variations(dice, budget);

  Path path;
  for (const int cell : best_) path.push_back(rules_.size.cell(cell));
  path.back() = target;
  return path;
}

// No path of `least` moves or more is shorter than this. Every move adds one to a cell's phase,
// modulo the lap, so the phases of the two ends say which lengths are possible.
int OneWaySearch::fewest_moves(int least) const {
  const auto phase = [](Cell cell) {
    const int clockwise_corner = cell.y % 2 == 0 ? cell.x % 2 : block_lap - 1 - cell.x % 2;
    const int blocks_from_origin = cell.x / 2 + cell.y / 2;
    return clockwise_corner + blocks_from_origin * block_lap / 2;
  };
  const Cell from = rules_.size.cell(head());
  const Cell to = rules_.size.cell(target_);
  least = std::max({least, 1, distance(from, to), streets_.visited_at(target_) + length_ + 1});
  return least + ((phase(to) - phase(from) - least) & (lap_ - 1));
}

// Lengthens the family until a path is found. Adds that one, and those that are a little longer.
// It spends a copy of the budget, so that a hard apple still gets its variations.
void OneWaySearch::add_families(Family family, Dice& dice, Budget budget) {
  constexpr int tries_for_each_length = 4;
  const int number = static_cast<int>(families_.size());
  // It gives up soon if there is another family to fall back on.
  int lengths_left = number > 0 ? 3 : too_far;
  const int longest = std::min(clock_, family.moves + streets_.cells());
  for (; family.moves <= longest && lengths_left > 0 && !budget.is_late(); family.moves += lap_) {
    if (!measure_distances(family)) continue;
    families_.push_back(family);
    for (int tries = 0; tries < tries_for_each_length; ++tries) {
      if (!wander(number, 0, dice, budget)) continue;
      const int last = std::min(clock_, family.moves + block_lap);
      while ((family.moves += lap_) <= last) {
        measure_distances(family);
        families_.push_back(family);
      }
      return;
    }
    families_.pop_back();
    --lengths_left;
  }
}

// Other paths: some new, most of them changes to the best.
void OneWaySearch::try_variations(Dice& dice, Budget& budget) {
  // Most of the tries repeat an earlier one when there are few paths.
  constexpr int most_tries = 1000;
  constexpr Chance start_afresh{3, 10};
  constexpr Chance any_length{4, 10};
  constexpr Chance any_family{1, 2};
  for (int tries = 0; tries < most_tries && !budget.spent(); ++tries) {
    const int family =
        any_family.comes_up(dice) ? dice.below(static_cast<int>(families_.size())) : best_family_;
    const int follow = start_afresh.comes_up(dice) ? 0 : dice.below(static_cast<int>(best_.size()));
    if (any_length.comes_up(dice)) {
      roam(follow, dice, budget);
    } else {
      wander(family, follow, dice, budget);
    }
  }
}

// A random path of any length, which begins as the best one does for `follow` moves and then makes
// no clash. On a full board it finds the long, tidy ways that wander() gets stuck on.
void OneWaySearch::roam(int follow, Dice& dice, Budget& budget) {
  // A path that keeps off the present body stays among the free cells.
  constexpr Chance keep_off_the_body{3, 10};
  enum class Guide { beeline, streets, none };

  const bool frozen = keep_off_the_body.comes_up(dice);
  const auto lean = static_cast<Lean>(dice.below(kinds_of_lean));
  const auto guide = static_cast<Guide>(dice.below(3));
  const int stray_once_in = 4 << dice.below(levels_of_noise);
  const Cell target = rules_.size.cell(target_);
  const auto how_far = [&](int way) {
    const int next = streets_.exit(head(), way);
    if (guide == Guide::beeline) return distance(rules_.size.cell(next), target);
    return guide == Guide::streets ? families_.back().distances[next] : 0;
  };
  const auto is_way = [&](int way) {
    const int next = streets_.exit(head(), way);
    const int tail_moves = frozen ? 0 : moves_made();
    return next != OneWay::nowhere && is_open(next, tail_moves + 1) &&
           streets_.clash(next, way) <= tail_moves - length_;
  };
  for (int move = 0; move < follow; ++move) step_to(best_[move]);
  const int longest = std::min(clock_, 2 * streets_.cells());
  for (int way = OneWay::via_block; moves_made() < longest && !has_arrived();) {
    way = leaning_way(lean, way, dice);
    if (!is_way(way)) {
      way = other_way(way);
      if (!is_way(way)) break;
    } else if (is_way(other_way(way))) {
      if (how_far(other_way(way)) < how_far(way)) way = other_way(way);
      if (strays(dice, stray_once_in)) way = other_way(way);
    }
    step_to(streets_.exit(head(), way));
  }
  budget.spend(nodes_for_each_step * moves_made() + 1);
  // The part that it took from the best may have a clash that needs all of the best's moves.
  const bool may_clash = families_.front().tidy && moves_made() < std::ssize(best_);
  if (has_arrived() && !may_clash) weigh_path(static_cast<int>(families_.size()) - 1, budget);
  step_back_to(0);
}

Path OneWaySearch::follow_tour(const Snake& snake, Cell target) {
  Path path;
  const int meal = std::exchange(target_, OneWay::nowhere);
  for (const int cell : streets_.tour(snake)) {
    if (!is_open(cell, moves_made() + 1)) break;
    if (cell == meal) {
      // With the tail still on the target's twin, a meal is a dead end unless it fills the board.
      const bool eats =
          streets_.visited_at(cell) + length_ <= moves_made() || length_ == streets_.cells();
      if (const auto last = eats ? target : streets_.twin_of(target)) path.push_back(*last);
      break;
    }
    path.push_back(rules_.size.cell(cell));
    step_to(cell);
  }
  step_back_to(0);
  return path;
}

// It goes by the present body alone. Returns whether the head is near enough.
bool OneWaySearch::measure_distances(Family& family) {
  Cells& distances = family.distances;
  distances.assign(rules_.size.cells(), too_far);
  distances[target_] = 0;
  queue_[0] = target_;
  bool reachable = false;
  for (int next = 0, end = 1; next < end; ++next) {
    const int cell = queue_[next];
    if (distances[cell] >= family.moves || !is_open(cell, family.moves - distances[cell])) continue;
    for (const int way : OneWay::both_ways) {
      const int from = streets_.entry(cell, way);
      if (from == OneWay::nowhere || !allows(family, cell, way)) continue;
      reachable = reachable || from == head();
      if (distances[from] != too_far) continue;
      distances[from] = distances[cell] + 1;
      queue_[end++] = from;
    }
  }
  return reachable;
}

// A random path of the family, which begins as the best one does for `follow` moves.
bool OneWaySearch::wander(int family_number, int follow, Dice& dice, Budget& budget) {
  // Steps that are taken back count too, so this ends a search that is stuck.
  constexpr int steps_for_each_move = 3;
  constexpr Chance shun_a_clash{7, 8};

  const Family& family = families_[family_number];
  const int moves = family.moves;
  const auto lean = static_cast<Lean>(dice.below(kinds_of_lean));
  const int stray_once_in = 2 << dice.below(levels_of_noise);
  const auto first_way = [&](int move, int came_by) {
    if (follow > 0 && move <= follow + 1) {
      const bool best_stays_in_block = streets_.exit(head(), OneWay::via_block) == best_[move - 1];
      const int best_way = best_stays_in_block ? OneWay::via_block : OneWay::via_square;
      return move <= follow ? best_way : other_way(best_way);
    }
    int way = leaning_way(lean, came_by, dice);
    if (strays(dice, stray_once_in)) way = other_way(way);
    const int next = streets_.exit(head(), way);
    const bool clashes =
        !family.tidy && next != OneWay::nowhere && streets_.clash(next, way) >= moves - length_;
    return clashes && shun_a_clash.comes_up(dice) ? other_way(way) : way;
  };
  int steps = 0;
  const auto extend = [&](const auto& self, int came_by) -> bool {
    const int move = moves_made() + 1;
    if (move > moves) return true;
    const int first = first_way(move, came_by);
    for (const int way : {first, other_way(first)}) {
      const int next = streets_.exit(head(), way);
      if (next == OneWay::nowhere || move + family.distances[next] > moves ||
          (next == target_ && move < moves) || !is_open(next, move) || !allows(family, next, way) ||
          ++steps > steps_for_each_move * moves) {
        continue;
      }
      step_to(next);
      if (self(self, way)) return true;
      step_back_to(move - 1);
    }
    return false;
  };
  const bool found = extend(extend, OneWay::via_block);
  budget.spend(nodes_for_each_step * steps + 1);
  if (found) weigh_path(family_number, budget);
  step_back_to(0);
  return found;
}

void OneWaySearch::weigh_path(int family_number, Budget& budget) {
  constexpr std::uint64_t fibonacci_hash_factor = 0x9E3779B97F4A7C15;
  const auto path = std::span(trail_).subspan(length_);
  std::uint64_t hash = 0;
  for (const int cell : path) hash = (hash + cell + 1) * fibonacci_hash_factor;
  if (std::ranges::count(weighed_, hash) > 0) return;
  weighed_.push_back(hash);
  budget.spend(rules_.size.cells());
  const double cost =
      moves_made() + outlook_.cost(std::span(trail_).last(length_ + 1), moves_made());
  if (!best_.empty() && cost >= best_cost_) return;
  best_cost_ = cost;
  best_family_ = family_number;
  best_.assign(path.begin(), path.end());
}

}  // namespace snakepit
