#include "snakepit/server/match/match.hpp"

#include <algorithm>
#include <utility>

#include <spdlog/spdlog.h>

#include "snakepit/bots/planners/planner_kind.hpp"
#include "snakepit/server/match/full_speed_play.hpp"
#include "snakepit/server/runtime/metrics.hpp"

namespace snakepit {

SharedText end_message(const MatchRecord& record, Verdict verdict) {
  const Seed seed = verdict.played_again ? 0 : record.seed;
  return share(encode(EndMessage{record.header.id, seed, record.results}));
}

Match::Match(std::string id, MatchSetup setup, Runtime runtime, Timetable& timetable,
             OnOver on_over)
    : setup_(std::move(setup)),
      runtime_{runtime.clock, runtime.pool, setup_.limits ? *setup_.limits : runtime.limits},
      timetable_(timetable),
      on_over_(std::move(on_over)),
      header_{.id = std::move(id),
              .rules = setup_.rules,
              .timing = setup_.timing,
              .kind = setup_.kind,
              .tournament = setup_.tournament,
              .round = setup_.round},
      schedule_(setup_.timing),
      alarm_(runtime_.clock.make_alarm([this] { advance(); })),
      audience_([this] { return encode_snapshot(header_, game(), seat_views()); }),
      log_(setup_.players.size(), runtime_.limits.bot_log_bytes) {
  Replay opening{header_.id, setup_.rules, setup_.timing, setup_.seed};
  seats_.reserve(setup_.players.size());
  for (const auto& player : std::exchange(setup_.players, {})) {
    const Seat& added = seats_.emplace_back(*this, static_cast<int>(seats_.size()), player);
    header_.players.push_back(player->name());
    const std::string planner = added.is_built_in() ? added.planner_->planner_name() : "";
    opening.players.push_back({.name = player->name(),
                               .planner = planner,
                               .planner_revision = revision_of_planner(planner)});
  }
  const auto outside_players =
      std::ssize(seats_) - std::ranges::count_if(seats_, &Seat::is_built_in);
  hides_thinking_ = header_.rated() || outside_players > 1;
  game_ = std::make_unique<RecordedGame>(opening, setup_.replay_bytes);
}

void Match::start() {
  if (setup_.audience_wait > Duration::zero() && audience_.size() == 0) {
    audience_deadline_ = now() + setup_.audience_wait;
  }
  const TimePoint began = now();
  for (Seat& seat : seats_) seat.player_->start(seat);
  open_tick();
  if (keeps_pace()) timetable_.tick_cost.add_start(began, now());
  advance();
}

void Match::abort() {
  stop_requested_ = true;
  advance();
}

void Match::abort(const HostError& trouble) {
  if (stop_requested_) return;
  host_trouble_ = trouble;
  abort();
}

void Match::announce_end(const SharedText& end, Verdict verdict) {
  for (const Seat& seat : seats_) {
    if (verdict.not_stored) {
      seat.player_->tell(
          {"not_stored", "the server could not store this match, so it does not count"});
    }
    seat.player_->end(end);
  }
  audience_.show(Update::end, end);
}

void Match::watch(Spectator& spectator) {
  audience_.add(spectator);
  if (!game_) return;
  audience_.admit_newcomers();
  if (std::exchange(audience_deadline_, std::nullopt)) advance();
}

void Match::unwatch(Spectator& spectator) {
  audience_.remove(spectator);
  // The match may now be free to run at full speed.
  if (is_unattended()) advance_soon();
}

void Match::show_plan(int seat, int tick, const Plan& plan) {
  if (tick == tick_ && !over())
    audience_.show(Update::plan, share(encode_plan(id(), tick, seat, plan)));
}

const Game& Match::game() const {
  if (!game_) throw std::logic_error("the pool has the game");
  return game_->game;
}

std::optional<Duration> Match::chosen_start_time() const {
  if (setup_.start_time || runtime_.limits.start_ms == 0) return setup_.start_time;
  return std::chrono::milliseconds(runtime_.limits.start_ms);
}

Duration Match::start_time() const {
  return chosen_start_time().value_or(
      std::max<Duration>(std::chrono::seconds(5), setup_.timing.tick));
}

// Every event ends here: plays the ticks that are due, then waits for the next.
void Match::advance() {
  if (over()) return;
  const auto keep_alive = shared_from_this();
  for (TimePoint time = now(); game_; time = now()) {
    if (must_end(time)) return finish();
    if (tick_is_due(time)) {
      play_tick(time);
      if (!game().over()) open_tick();
      if (keeps_pace()) timetable_.tick_cost.add_tick(time, now());
    } else if (!stop_requested_) {
      return alarm_->set(next_wake(time));
    }
  }
}

void Match::advance_soon() {
  if (!over() && game_) alarm_->set(now());
}

bool Match::tick_is_due(TimePoint now) {
  for (Seat& seat : seats_) seat.check_clock(now);
  const auto is_waited_for = [&](const Seat& seat) { return seat.is_waited_for(now); };
  if (tick_ < setup_.head_start) return std::ranges::none_of(seats_, is_waited_for);
  if (audience_deadline_ && now < *audience_deadline_) return false;
  audience_deadline_.reset();
  if (tick_ == 0 && awaits_anyone(now)) return false;
  if (std::ranges::any_of(seats_, is_waited_for)) return false;
  if (is_unattended()) return true;
  if (tick_ == 0 && setup_.timing.pace == Pace::fixed && !booked_) {
    booked_ = timetable_.book(setup_.timing.tick, now);
    schedule_.begin_at(*booked_);
  }
  return now >= schedule_.deadline();
}

bool Match::awaits_anyone(TimePoint now) {
  try {
    return std::ranges::count_if(seats_, [&](Seat& seat) { return seat.is_awaited(now); }) > 0;
  } catch (const HostError& trouble) {
    host_trouble_ = trouble;
    return stop_requested_ = true;
  }
}

TimePoint Match::next_wake(TimePoint now) const {
  TimePoint wake = audience_deadline_.value_or(schedule_.deadline());
  // What is waited for then wakes the match by itself.
  if (wake <= now) wake = TimePoint::max();
  for (const Seat& seat : seats_) wake = std::min(wake, seat.next_event(now));
  return wake;
}

// An unrated match also ends when all its outside players have gone.
bool Match::must_end(TimePoint now) const {
  if (game().over() || stop_requested_) return true;
  if (const auto& most = setup_.short_game) {
    const auto has_shown_enough = [&](const Seat& seat) {
      return seat.late_moves_ >= most->late_moves || seat.effort_.total >= most->thinking;
    };
    if (tick_ >= most->ticks || std::ranges::any_of(seats_, has_shown_enough)) return true;
  }
  const auto is_missed = [&](const Seat& seat) {
    return !seat.is_built_in() && seat.has_walked_out(now);
  };
  const auto stays = [&](const Seat& seat) {
    return !seat.is_built_in() && !seat.has_walked_out(now);
  };
  return !header_.rated() && std::ranges::none_of(seats_, stays) &&
         std::ranges::any_of(seats_, is_missed);
}

bool Match::is_unattended() const {
  const auto needs_no_pace = [](const Seat& seat) { return !seat.playing_ || seat.is_built_in(); };
  return audience_.size() == 0 && !audience_deadline_ && std::ranges::all_of(seats_, needs_no_pace);
}

void Match::open_tick() {
  const auto is_thinking = [](const Seat& seat) { return seat.playing_ && seat.planner_->busy(); };
  if (is_unattended() && std::ranges::none_of(seats_, is_thinking)) return hand_game_to_pool();
  schedule_.open(tick_, now());
  for (Seat& seat : seats_) seat.open_tick();
}

void Match::play_tick(TimePoint now) {
  Game& game = game_->game;
  for (Seat& seat : seats_) {
    seat.end_turn();
    if (seat.withdrawn_ && !seat.moves_.has_move()) game.retire(seat.number(), EndReason::forfeit);
  }
  if (game.over()) return;
  for (Seat& seat : seats_) {
    const Snake& snake = game.snake_of(seat.number());
    if (snake.alive()) game_->moves[seat.number()] = seat.take_move(snake.heading, game_->recorder);
  }
  if (const auto lateness = schedule_.lateness(now)) {
    metrics::tick_played(*lateness);
    timetable_.tick_played(*lateness, 1 + audience_.size(), now);
  }
  game_->step();
  tick_ = game.tick();
  if (audience_.size() > 0)
    audience_.show(Update::frame, share(encode_frame(header_, game, seat_views())));
  if (!game.over()) report_ended_snakes();
}

void Match::forfeit(int seat) {
  game_->game.retire(seat, EndReason::forfeit);
  if (!must_end(now())) report_ended_snakes();
}

void Match::report_ended_snakes() {
  for (Seat& seat : seats_) {
    const Snake& snake = game().snake_of(seat.number());
    if (!snake.ended || !std::exchange(seat.playing_, false)) continue;
    seat.player_->out({header_.id, snake.ended_at_tick, *snake.ended, snake.score});
  }
}

void Match::finish() {
  // A short game that has reached its bound is whole.
  const bool was_stopped = stop_requested_.exchange(true) || !setup_.short_game;
  alarm_->cancel();
  if (booked_) timetable_.cancel(setup_.timing.tick, *booked_);
  if (host_trouble_) spdlog::warn("match {} does not count: {}", id(), host_trouble_->what());
  Game& game = game_->game;
  MatchRecord record{.header = header_,
                     .started = started_,
                     .ticks = tick_,
                     .seed = setup_.seed,
                     .aborted = (!game.over() && was_stopped) || host_trouble_,
                     .host_trouble = host_trouble_};
  game.conclude();
  const std::vector<int> ranks = game.ranks();
  for (Seat& seat : seats_) {
    const int number = seat.number();
    seat.end_turn();
    seat.player_->flush_log();
    seat.playing_ = false;
    PlayerResult& result = record.results.emplace_back(
        result_of(game.snake_of(number), header_.players[number], ranks[number], seat.late_moves_));
    result.problem = seat.diagnosis_.problem(result, *seat.player_);
    record.efforts.push_back(seat.effort_);
    if (!seat.is_built_in()) record.seat_logs.push_back(seat.private_log());
    record.merits.push_back(header_.rules.ruleset->merit(game.snake_of(number)));
    game_->recorder.colour(number, seat.player_->colour());
  }
  game_->recorder.finish(game, record.results);
  if (const Replay* replay = game_->recorder.replay()) record.replay = *replay;
  record.log = log_.text();
  record_ = std::make_shared<const MatchRecord>(std::move(record));
  on_over_(*this);
}

void Match::hand_game_to_pool() {
  alarm_->cancel();
  std::vector<FullSpeedPlay::Seat> planners;
  planners.reserve(seats_.size());
  for (const Seat& seat : seats_) planners.push_back({seat.planner_, seat.effort_});
  play_slice(std::make_shared<FullSpeedPlay>(std::move(game_), std::move(planners),
                                             setup_.timing.tick, stop_requested_));
}

void Match::play_slice(const std::shared_ptr<FullSpeedPlay>& play) {
  runtime_.pool.run(
      slow_lane(), [&slice = *play] { slice.play_slice(); },
      [this, keep_alive = shared_from_this(), play](Duration cpu_time) {
        spend_planner_time(cpu_time);
        if (play->ran_out_of_memory()) abort(host_error("let a planner think", ENOMEM));
        play->is_mid_tick() && !stop_requested_ ? play_slice(play) : take_game_back(*play);
      });
}

void Match::take_game_back(FullSpeedPlay& play) {
  game_ = play.give_back();
  tick_ = game().tick();
  for (Seat& seat : seats_) {
    const FullSpeedPlay::Seat& played = play.seats()[seat.number()];
    seat.effort_ = played.effort;
    if (!played.failure) continue;
    spdlog::error("match {}: {} {}", id(), header_.players[seat.number()], played.failure->what());
    seat.blame(*played.failure);
  }
  audience_.admit_newcomers();
  if (!must_end(now())) {
    report_ended_snakes();
    open_tick();
  }
  advance();
}

void Match::spend_planner_time(Duration cpu_time) {
  if (setup_.on_planner_time && !setup_.on_planner_time(cpu_time)) abort();
}

std::vector<SeatView> Match::seat_views() const {
  std::vector<SeatView> views(seats_.size());
  std::ranges::transform(seats_, views.begin(), &Seat::view);
  return views;
}

}  // namespace snakepit
