#include "snakepit/server/players/planner_player.hpp"

#include <algorithm>
#include <optional>

#include <spdlog/spdlog.h>

namespace snakepit {
namespace {

// A planner that has taken this long for a move goes to the slow lane for the rest of the match.
constexpr std::chrono::milliseconds slow_move{2};

class PlannerPlayer final : public Player, private BuiltInPlanner {
 public:
  PlannerPlayer(std::string name, std::string planner_name, MakePlanner make_planner)
      : name_(std::move(name)),
        planner_name_(std::move(planner_name)),
        make_planner_(std::move(make_planner)) {}

  std::string name() const override { return name_; }
  BuiltInPlanner* built_in_planner() override { return this; }

  void start(Seat& seat) override { seat_ = &seat; }

  void turn(const TurnMessage& turn) override {
    if (busy_) return;
    busy_ = true;
    // The match may play on while the planner thinks.
    board_ = std::make_optional(turn.board);
    const auto match = seat_->match().shared_from_this();
    explains_ = match->shows_plans();
    time_ = std::chrono::duration_cast<Duration>(turn.deadline) * 3 / 4;
    asked_at_ = match->waits_for_planners() ? std::nullopt
                                            : std::optional{std::chrono::steady_clock::now()};
    match->runtime().pool.run(
        is_slow_ ? match->slow_lane() : Lane::quick,
        [this, stop_requested = &match->stop_requested()] { think_safely(stop_requested); },
        [this, match](Duration cpu_time) { report(*match, cpu_time); });
  }

 private:
  bool busy() const override { return busy_; }
  std::string planner_name() const override { return planner_name_; }

  Planner& planner() {
    if (!planner_) planner_ = make_planner_();
    return *planner_;
  }

  Direction think(const Board& board, int player, Deadline deadline) override {
    planner().set_deadline(deadline);
    return planner_->choose(board, board.snake_of(player));
  }

  void think_safely(const std::atomic<bool>* stop_requested) {
    if (*stop_requested) return;
    try {
      planner();
      const Deadline deadline = asked_at_ ? Deadline{*asked_at_ + time_, stop_requested}
                                          : Deadline{std::chrono::steady_clock::now() + time_,
                                                     stop_requested, thread_cpu_time() + time_};
      move_ = think(board_.value(), seat_->number(), deadline);
      if (explains_) plan_ = planner_->plan();
    } catch (const std::bad_alloc&) {
      out_of_memory_ = true;
    } catch (const std::exception& error) {
      failure_ = error.what();
    }
  }

  void report(Match& match, Duration cpu_time) {
    busy_ = false;
    if (cpu_time > slow_move) is_slow_ = true;
    if (out_of_memory_) {
      match.abort(host_error("let a planner think", ENOMEM));
    } else if (failure_) {
      spdlog::error("match {}: {} failed: {}", match.id(), name_, *failure_);
      seat_->blame(BotFault("failed: " + *failure_));
      seat_->leave();
    } else {
      if (explains_) match.show_plan(seat_->number(), board_.value().tick, plan_);
      seat_->submit_thought(board_.value().tick, move_, cpu_time);
    }
  }

  std::string name_;
  std::string planner_name_;
  MakePlanner make_planner_;
  Seat* seat_ = nullptr;
  bool is_slow_ = false;
  bool busy_ = false;

  // The pool's while busy.
  std::unique_ptr<Planner> planner_;
  std::optional<Board> board_;
  bool explains_ = false;
  Duration time_{0};
  // Empty if only its CPU time counts.
  std::optional<TimePoint> asked_at_;
  Plan plan_;
  Direction move_ = Direction::up;
  std::optional<std::string> failure_;
  bool out_of_memory_ = false;
};

}  // namespace

std::shared_ptr<Player> make_planner_player(std::string name, std::string planner_name,
                                            MakePlanner make_planner) {
  return std::make_shared<PlannerPlayer>(std::move(name), std::move(planner_name),
                                         std::move(make_planner));
}

void seat_planner(MatchSetup& setup, const PlannerChoice& choice, std::string name) {
  choice.check_plays(setup.rules);
  if (name.empty()) name = choice.name();
  std::vector<std::string> names(setup.players.size() + 1, name);
  std::ranges::transform(setup.players, names.begin(), &Player::name);
  const Seed seed = seed_for_last_seat(setup.seed, names);
  setup.players.push_back(make_planner_player(
      std::move(name), choice.name(),
      [choice, rules = setup.rules, seed] { return choice.make(rules, seed); }));
}

}  // namespace snakepit
