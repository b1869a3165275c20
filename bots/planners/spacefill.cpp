// Code Bullet's method, as section I-A of Chustz's closed-loop paper describes it.
#include "snakepit/bots/planners/planner_kind.hpp"
#include "snakepit/bots/search/route.hpp"
#include "snakepit/bots/search/scout.hpp"

namespace snakepit {
namespace {

// A path is taken only if the head can reach this much of the free space from its end.
constexpr int room_percent = 80;

class Spacefill final : public Planner {
 public:
  explicit Spacefill(const PlannerSetup& setup)
      : scout_(setup.rules), switch_percent_(setup.number("switch")) {}

  Direction choose(const Board& board, const Snake& me) override {
    if (route_.goes_on(board, me)) return route_.follow(board, me);
    Path path = scout_.to_target(board, me);
    const bool late = percent_full(board, me) >= switch_percent_;
    if (late) path = scout_.stretched(me.head(), path, me.moves_left.value_or(Obstacles::never));
    if (path.empty() || !scout_.leaves_room(body_after_meal(me, path), room_percent,
                                            growing_after_meal(board, me, path))) {
      stage_ = "waiting for room";
      return roomiest_move(board, me);
    }
    stage_ = late ? "longest path" : "shortest path";
    route_.set(path);
    return route_.follow(board, me);
  }

  Plan plan() const override { return {.path = route_.remaining(), .stage = stage_}; }

 private:
  Scout scout_;
  int switch_percent_;
  Route route_;
  const char* stage_ = "";
};

}  // namespace

PlannerKind spacefill_kind() {
  return {.name = "spacefill",
          .summary = "A* past a moving tail early on, and the longest path to the target later",
          .options = {{"switch", "75", "Percent full from which it takes the long way", 0, 100}},
          .make = construct<Spacefill>};
}

}  // namespace snakepit
