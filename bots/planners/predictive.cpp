// Buyck, "Predictive Dynamic Shortest Path Algorithms".
#include "snakepit/bots/planners/planner_kind.hpp"
#include "snakepit/bots/search/route.hpp"
#include "snakepit/bots/search/scout.hpp"

namespace snakepit {
namespace {

class Predictive final : public Planner {
 public:
  explicit Predictive(const PlannerSetup& setup)
      : scout_(setup.rules),
        seed_(setup.seed),
        pack_from_(setup.number("pack")),
        only_from_(setup.number("only")) {}

  Direction choose(const Board& board, const Snake& me) override {
    if (route_.goes_on(board, me)) return route_.follow(board, me);
    const int full = percent_full(board, me);
    if (full < only_from_ && plan_safe_meal(board, me)) return route_.follow(board, me);

    const bool pack = full >= std::min(pack_from_, only_from_);
    stage_ = pack ? "packing" : "following the tail";
    detour_ = scout_.around_to_tail(board, me, pack, Dice(seed_, board.tick));
    return first_move_or_roomiest(board, me, detour_);
  }

  Plan plan() const override {
    return {.path = detour_.empty() ? route_.remaining() : detour_, .stage = stage_};
  }

 private:
  // A snake that can reach its tail after the meal cannot be trapped by it.
  bool plan_safe_meal(const Board& board, const Snake& me) {
    const Path path = scout_.to_target(board, me);
    if (path.empty() ||
        !scout_.can_go_on(body_after_meal(me, path), growing_after_meal(board, me, path)))
      return false;
    // Once it may pack, only a direct path will do: one that needs no cell of the body.
    const auto is_free = [&](Cell cell) { return board.is_free(cell); };
    if (percent_full(board, me) >= pack_from_ && !std::ranges::all_of(path, is_free)) return false;
    route_.set(path);
    detour_.clear();
    stage_ = "safe path";
    return true;
  }

  Scout scout_;
  Seed seed_;
  int pack_from_;
  int only_from_;
  Route route_;
  Path detour_;
  const char* stage_ = "";
};

}  // namespace

PlannerKind predictive_kind() {
  return {
      .name = "predictive",
      .summary = "A* past a moving tail, if the tail stays in reach; packs space at the end",
      .options = {{"pack", "80", "Percent full from which it packs without a direct path", 0, 100},
                  {"only", "90", "Percent full from which it only packs", 0, 100}},
      .make = construct<Predictive>};
}

}  // namespace snakepit
