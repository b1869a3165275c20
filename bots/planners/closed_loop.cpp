// Section V of Chustz, "Safe and Efficient Multi-Stage Closed-Loop Planning for Snake Game".
#include "snakepit/bots/planners/planner_kind.hpp"
#include "snakepit/bots/search/cycle.hpp"
#include "snakepit/bots/search/loop_widener.hpp"
#include "snakepit/bots/search/route.hpp"
#include "snakepit/bots/search/scout.hpp"

namespace snakepit {
namespace {

class MultiStage final : public Planner {
 public:
  explicit MultiStage(const PlannerSetup& setup)
      : scout_(setup.rules),
        widener_(setup.rules.size),
        in_loop_(setup.rules.size),
        commit_percent_(setup.number("commit")),
        budget_(setup.number("budget")) {}

  Direction choose(const Board& board, const Snake& me) override {
    if (!tracker_.is_on_course(board, me)) recover(me);
    const Direction move = next_move(board, me);
    // A snake can outgrow its loop. Leaving the tracker behind has it start again.
    if (me.growing > 0 && !is_safe(board, me, move)) return roomiest_move(board, me);
    return tracker_.send(board, me, safe_or_roomiest(board, me, move));
  }

  Plan plan() const override {
    return {.path = route_.remaining(), .cycle = cycle_ ? cycle_->cells() : loop_, .stage = stage_};
  }

 private:
  Direction next_move(const Board& board, const Snake& me) {
    if (cycle_) return cycle_->onward(me.head(), board);
    if (route_.goes_on(board, me)) return route_.follow(board, me);
    const bool committed = percent_full(board, me) >= commit_percent_;
    const bool running_out = me.moves_left && *me.moves_left < std::ssize(loop_);
    if ((!committed || running_out) && plan_meal_and_return(board, me)) {
      return route_.follow(board, me);
    }
    if (loop_.empty()) recover(me);
    if (loop_.empty()) return roomiest_move(board, me);

    in_loop_ = CellMap<char>(board.size(), 0, 1);
    for (const Cell wall : board.walls()) in_loop_[wall] = 1;
    for (const Cell cell : loop_) in_loop_[cell] = 1;
    stage_ = "2: greedy changes";
    const bool stuck = !change_greedily(board, me);
    if (target_of(board)) ++moves_on_loop_;
    if (stuck && (committed || moves_on_loop_ > std::ssize(loop_))) search_for_more(board, me);
    if (committed && keep_if_complete(board)) return cycle_->onward(me.head(), board);

    std::ranges::rotate(loop_, loop_.begin() + 1);
    return direction_to(me.head(), loop_.back());
  }

  // Stage 1: the shortest path, if the snake can get from its end back to its tail.
  bool plan_meal_and_return(const Board& board, const Snake& me) {
    const Path path = scout_.to_target(board, me);
    if (path.empty() || !close_loop(body_after_meal(me, path), growing_after_meal(board, me, path)))
      return false;
    route_.set(path);
    moves_on_loop_ = 0;
    stage_ = "1: path and return";
    return true;
  }

  // Stage 2: the first simple change that takes in the target or two more cells.
  bool change_greedily(const Board& board, const Snake& me) {
    const int margin = static_cast<int>(loop_.size()) - me.length();
    for (int i = 0; i <= margin; ++i) {
      const Cell from = i == 0 ? me.head() : loop_[i - 1];
      for (const unsigned quarters : {1U, 3U}) {
        const Direction side = turned(direction_to(from, loop_[i]), quarters);
        const Cell out = from + side;
        const Cell back = loop_[i] + side;
        if (in_loop_[out] != 0) continue;
        if (in_loop_[back] == 0) {
          loop_.insert(loop_.begin() + i, {out, back});
          return true;
        }
        if (i < margin && loop_[i + 1] == back && board.has_food(out)) {
          loop_[i] = out;
          return true;
        }
      }
    }
    return false;
  }

  // Stage 3: search for a way to take in a cell that no simple change reaches, the target first.
  void search_for_more(const Board& board, const Snake& me) {
    stage_ = "3: search for a full cycle";
    Budget budget(budget_, deadline());
    if (const auto target = target_of(board); target && in_loop_[*target] == 0) {
      if (widener_.add_with_partner(loop_, board, *target, budget)) return;
      if (widener_.add_by_exchange(loop_, board, *target, budget)) return;
    }
    const int margin = static_cast<int>(loop_.size()) - me.length();
    for (int i = 0; i < margin && !budget.spent(); ++i) {
      for (const Direction way : all_directions) {
        const Cell hole = loop_[i] + way;
        if (std::exchange(in_loop_[hole], 1) != 0) continue;
        if (widener_.add_with_partner(loop_, board, hole, budget)) return;
        // A hole that is moved may find a partner in its new place.
        if (widener_.add_by_exchange(loop_, board, hole, budget)) return;
      }
    }
  }

  bool keep_if_complete(const Board& board) {
    if (std::ssize(loop_) < board.rules.open_cells() - 1) return false;
    if (!cycle_.emplace(board.rules, loop_).covers_board()) cycle_.reset();
    if (cycle_) stage_ = "3: full cycle";
    return cycle_.has_value();
  }

  bool close_loop(const std::vector<Cell>& body, int growing) {
    Path loop = loop_through(scout_.to_tail(body, growing), body);
    if (loop.empty()) return false;
    loop_ = std::move(loop);
    return true;
  }

  void recover(const Snake& me) {
    cycle_.reset();
    route_.set({});
    loop_.clear();
    stage_ = "no loop";
    close_loop(me.body.cells(), me.growing);
  }

  Scout scout_;
  LoopWidener widener_;
  CellMap<char> in_loop_;
  int commit_percent_;
  int budget_;
  Tracker tracker_;
  Route route_;
  // While there is a route, the loop that will hold at its end.
  ClosedLoop loop_;
  std::optional<Cycle> cycle_;
  int moves_on_loop_ = 0;
  const char* stage_ = "";
};

}  // namespace

PlannerKind closed_loop_kind() {
  return {
      .name = "closed-loop",
      .summary = "A* with a way back to the tail; then widens that loop until it is a full cycle",
      .options = {{"commit", "50", "Percent full at which it gives up stage 1", 0, 100},
                  {"budget", "2000", "Nodes that stage 3 may visit in a move", 1, 1'000'000}},
      .make = construct<MultiStage>};
}

}  // namespace snakepit
