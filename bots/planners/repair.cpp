// Haidet's cycle repair, after section III-B of Chustz's closed-loop paper.
#include "snakepit/bots/planners/planner_kind.hpp"
#include "snakepit/bots/search/scout.hpp"
#include "snakepit/bots/search/skipping.hpp"

namespace snakepit {
namespace {

class Repair final : public Planner {
 public:
  explicit Repair(const PlannerSetup& setup)
      : cycle_(setup.rules, usual_tour(setup.rules)), scout_(setup.rules) {}

  Direction choose(const Board& board, const Snake& me) override {
    path_ = scout_.to_target(board, me);
    repaired_ = false;
    if (!path_.empty() && cycle_.distance(me.head(), path_.front()) != 1) {
      // If the path's first step cannot be spliced in, any repair that brings the target nearer.
      const auto try_way = [&](Direction way) { return reroute(board, me, me.head() + way); };
      repaired_ = reroute(board, me, path_.front()) || std::ranges::any_of(all_directions, try_way);
    }
    return safe_or_roomiest(board, me, cycle_.onward(me.head(), board));
  }

  Plan plan() const override {
    return {.path = path_, .cycle = cycle_.cells(), .stage = repaired_ ? "repaired" : "cycle"};
  }

 private:
  // Numbers are moves along the cycle from the head. Going straight to `jump` cuts off cells 1 to
  // jump - 1. They close into a ring, which is opened after `ring_cut` and spliced in after
  // `main_cut`, where the two run side by side.
  struct Splice {
    int jump = 0;
    int ring_cut = 0;
    int main_cut = 0;

    int new_distance(int old) const {
      if (old > main_cut) return old;
      if (old >= jump) return old - jump + 1;
      return main_cut - jump + 1 + (old > ring_cut ? old - ring_cut : old + jump - 1 - ring_cut);
    }
  };

  bool reroute(const Board& board, const Snake& me, Cell step) {
    if (!board.is_free(step)) return false;
    const Cell head = me.head();
    const Cell target = board.food.front().at;
    const int gap = gap_to_tail(cycle_, me);
    const int jump = cycle_.distance(head, step);
    const auto at = [&](int ahead) { return cycle_.ahead_of(head, ahead); };
    if (jump < 3 || jump > gap || at(jump) != step || distance(at(1), at(jump - 1)) != 1)
      return false;
    if (!cycle_.can_cut_after(head) || !cycle_.can_cut_after(at(jump - 1))) return false;

    // No repair may put the target further off, so the snake cannot circle for ever.
    const int to_target = cycle_.distance(head, target);
    int nearest = to_target + 1;
    std::optional<Splice> best;
    for (int ring_cut = 1; ring_cut < jump; ++ring_cut) {
      const Cell from = at(ring_cut);
      const Cell to = at(ring_cut + 1 == jump ? 1 : ring_cut + 1);
      for (const unsigned quarters : {1U, 3U}) {
        const Direction side = turned(direction_to(from, to), quarters);
        if (!board.is_free(to + side)) continue;
        const Splice splice{jump, ring_cut, cycle_.distance(head, to + side)};
        if (splice.main_cut < jump || splice.main_cut > gap ||
            at(splice.main_cut + 1) != from + side || splice.new_distance(to_target) >= nearest ||
            !cycle_.can_cut_after(from) || !cycle_.can_cut_after(to + side)) {
          continue;
        }
        nearest = splice.new_distance(to_target);
        best = splice;
      }
    }
    if (!best) return false;

    reordered_.resize(best->main_cut);
    for (int old = 1; old <= best->main_cut; ++old)
      reordered_[best->new_distance(old) - 1] = at(old);
    cycle_.reorder_after(head, reordered_);
    return true;
  }

  Cycle cycle_;
  Scout scout_;
  Path path_;
  std::vector<Cell> reordered_;
  bool repaired_ = false;
};

}  // namespace

PlannerKind repair_kind() {
  return {.name = "repair",
          .summary = "Cuts and splices its cycle so that the cycle takes the shortest path",
          .make = construct<Repair>,
          .needs_cycle = true};
}

}  // namespace snakepit
