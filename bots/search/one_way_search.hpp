#pragma once

#include "snakepit/bots/search/budget.hpp"
#include "snakepit/bots/search/one_way.hpp"

namespace snakepit {

// Finds ways to the target through the one-way streets that leave the body on a Hamiltonian cycle.
class OneWaySearch {
 public:
  explicit OneWaySearch(const Rules& rules);

  // The best that the budget finds, by its length and by how far off it leaves the next target.
  // There always is one if the body is on such a cycle now, and the target on a free cell.
  Path to_target(const Snake& snake, Cell target, Dice dice, Budget budget);
  // One move that keeps the body on such a cycle, or none if it is not on one.
  Path any_step(const Snake& snake);

 private:
  using Cells = std::vector<int>;

  struct Arrival {
    int next_move = 0;
    // When the last clash on the way here will have cleared.
    int clear_at = 0;
  };

  void begin(const Snake& snake);
  bool is_open(int cell, int move) const;
  int fewest_moves(Cell from, Cell to) const;
  void try_variations(int shortest, int clock, Dice& dice, Budget& budget);
  void walk_with_tail_frozen();
  bool measure_distances(int moves);
  bool wander(int moves, int follow, Dice& dice, Budget& budget);
  void weigh_path(Budget& budget);
  double cost_of_position();
  void step_to(int cell);
  void step_back_to(std::size_t moves);
  int head() const { return path_.empty() ? start_ : path_.back(); }

  Rules rules_;
  OneWay streets_;
  double future_weight_;
  double join_worth_;
  // The search under way.
  int length_ = 0;
  int start_ = 0;
  int target_ = 0;
  int old_clash_ = 0;
  Cells path_;
  std::vector<OneWay::Undo> undo_;
  Cells best_;
  double best_cost_ = 0;
  Cells distances_;
  Cells other_distances_;
  std::vector<Arrival> arrivals_;
  Cells queue_;
  std::vector<std::uint64_t> weighed_;
};

}  // namespace snakepit
