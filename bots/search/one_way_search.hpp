#pragma once

#include "snakepit/bots/search/budget.hpp"
#include "snakepit/bots/search/street_outlook.hpp"

namespace snakepit {

// Finds ways to the target through the one-way streets. A way is tidy if it leaves no clash of its
// own in the body.
class OneWaySearch {
 public:
  explicit OneWaySearch(const Rules& rules);
  OneWaySearch(const OneWaySearch&) = delete;
  OneWaySearch& operator=(const OneWaySearch&) = delete;
  ~OneWaySearch() = default;

  // The best that the budget finds, by its length and by how far off it leaves the next target.
  // Failing that, it is the streets' tour as far as the target, or as far as it is open.
  Path to_target(const Snake& snake, Cell target, Dice dice, Budget budget);
  // One move without a clash, or none if there is no such move.
  Path any_step(const Snake& snake);

 private:
  using Cells = std::vector<int>;

  // Paths of one length, and how far each cell is from the target for them.
  struct Family {
    int moves = 0;
    bool tidy = true;
    Cells distances;
  };

  void begin(const Snake& snake);
  bool is_open(int cell, int move) const;
  bool allows(const Family& family, int cell, int way) const;
  bool may_be_untidy(const Snake& snake) const;
  int fewest_moves(int least) const;
  void add_families(Family family, Dice& dice, Budget budget);
  void try_variations(Dice& dice, Budget& budget);
  void roam(int follow, Dice& dice, Budget& budget);
  Path follow_tour(const Snake& snake, Cell target);
  bool measure_distances(Family& family);
  bool wander(int family_number, int follow, Dice& dice, Budget& budget);
  void weigh_path(int family_number, Budget& budget);
  void step_to(int cell);
  void step_back_to(int moves);
  int moves_made() const { return static_cast<int>(undo_.size()); }
  int head() const { return trail_.back(); }
  bool has_arrived() const { return moves_made() > 0 && head() == target_; }

  Rules rules_;
  OneWay streets_;
  StreetOutlook outlook_;
  // Any two paths between the same cells differ in length by a multiple of this.
  int lap_;
  // The search under way.
  int length_ = 0;
  int clock_ = 0;
  int target_ = 0;
  int old_clash_ = 0;
  // The body from its tail, and then the path so far.
  Cells trail_;
  std::vector<OneWay::Undo> undo_;
  std::vector<Family> families_;
  Cells best_;
  int best_family_ = 0;
  double best_cost_ = 0;
  Cells queue_;
  std::vector<std::uint64_t> weighed_;
};

}  // namespace snakepit
