#include "snakepit/server/match/match.hpp"

#include <algorithm>
#include <utility>

#include <spdlog/spdlog.h>

#include "snakepit/server/runtime/metrics.hpp"

namespace snakepit {

Match::Match(std::string id, MatchSetup setup, Runtime runtime, OnOver on_over)
    : setup_(std::move(setup)),
      runtime_(runtime),
      on_over_(std::move(on_over)),
      header_{.id = std::move(id),
              .rules = setup_.rules,
              .timing = setup_.timing,
              .kind = setup_.kind,
              .tournament = setup_.tournament},
      game_(setup_.rules, static_cast<int>(setup_.players.size()), setup_.seed),
      moves_(setup_.players.size()),
      schedule_(setup_.timing),
      alarm_(runtime_.clock.make_alarm([this] { advance(); })),
      log_(setup_.players.size(), runtime_.limits.bot_log_bytes) {
  Replay opening{header_.id, setup_.rules, setup_.timing, setup_.seed};
  seats_.reserve(setup_.players.size());
  for (auto& player : std::exchange(setup_.players, {})) {
    header_.players.push_back(player->name());
    const BuiltInPlanner* planner = player->built_in_planner();
    opening.players.push_back({player->name(), planner != nullptr ? planner->planner_name() : ""});
    seats_.push_back({.player = std::move(player)});
  }
  const auto is_outside = [](const Seat& seat) {
    return seat.player->built_in_planner() == nullptr;
  };
  hides_thinking_ = header_.rated() || std::ranges::count_if(seats_, is_outside) > 1;
  recorder_.emplace(std::move(opening), game_, setup_.replay_bytes);
}

void Match::start() {
  if (setup_.audience_wait > Duration::zero() && !watched()) {
    audience_deadline_ = runtime_.clock.now() + setup_.audience_wait;
  }
  for (int seat = 0; seat < game_.players(); ++seat) {
    seats_[seat].player->start(shared_from_this(), seat);
  }
  open_tick();
  advance();
}

StartMessage Match::start_message(int seat) const {
  return {header_.id, seat, header_.timing, header_.rules, header_.players};
}

std::optional<Duration> Match::chosen_start_time() const {
  if (setup_.start_time || runtime_.limits.start_ms == 0) return setup_.start_time;
  return std::chrono::milliseconds(runtime_.limits.start_ms);
}

Duration Match::start_time() const {
  return chosen_start_time().value_or(
      std::max<Duration>(std::chrono::seconds(5), setup_.timing.tick));
}

Lane Match::slow_lane() const {
  const bool busy = setup_.timetable != nullptr && setup_.timetable->is_busy(runtime_.clock.now());
  return busy ? Lane::spare : Lane::slow;
}

void Match::abort() {
  if (over_) return;
  called_off_ = abort_wanted_ = true;
  advance();
}

void Match::abort(const HostError& trouble) {
  if (over_ || abort_wanted_) return;
  spdlog::warn("match {} does not count: {}", id(), trouble.what());
  host_trouble_ = trouble;
  abort();
}

void Match::ready(int seat, std::optional<Duration> allowed) {
  if (!is_playing(seat) || seats_[seat].clock.state() != SeatClock::State::held) return;
  start_clock(seat, allowed);
  advance();
}

void Match::submit(int seat, const MoveMessage& move) {
  Seat& place = seats_[seat];
  if (!place.playing) return;
  // The tick may still be open for a rival. Before play has begun, that harms nobody.
  const bool ran_out = place.clock.state() == SeatClock::State::run_out && tick_ > 0;
  if (move.tick && (*move.tick < tick_ || (*move.tick == tick_ && ran_out))) {
    return place.diagnosis.add_answer(false);
  }
  if (!place.moves.offer(move, tick_, setup_.timing.pace, runtime_.limits)) return;
  const TimePoint now = runtime_.clock.now();
  const bool is_planner = place.player->built_in_planner() != nullptr;
  place.diagnosis.add_answer(true);
  place.latency = now - place.clock.started();
  if (!is_planner) {
    place.effort.add(place.latency);
    metrics::move_received(place.latency);
  }
  place.thinking = move.thinking;
  end_turn(place);
  // Mostly there is nothing to do but wait for the alarm, and thousands of matches add up.
  if (now >= schedule_.deadline() || is_planner) advance();
}

void Match::submit_thought(int seat, int tick, Direction move, Duration cpu_time) {
  if (setup_.on_planner_time) setup_.on_planner_time(*this, cpu_time);
  if (!is_playing(seat)) return;
  Seat& place = seats_[seat];
  place.effort.add(cpu_time);
  if (tick != tick_) {
    // It was still thinking when this tick opened.
    place.diagnosis.add_answer(false);
    send_turn(seat, runtime_.clock.now());
  } else if (waits_for_planners() && tick > 0 && cpu_time > setup_.timing.tick) {
    miss_move(place, runtime_.clock.now());
    place.diagnosis.add_answer(false);
    pass(seat, tick);
  } else {
    submit(seat, {.tick = tick, .move = move});
  }
}

void Match::pass(int seat, int tick) {
  if (!is_playing(seat) || tick != tick_) return;
  seats_[seat].latency = runtime_.clock.now() - seats_[seat].clock.started();
  end_turn(seats_[seat]);
  advance();
}

void Match::withdraw(int seat, std::string cause) {
  if (!is_playing(seat)) return;
  seats_[seat].withdrawn = true;
  seats_[seat].diagnosis.set_failure(std::move(cause));
  advance();
}

void Match::await(int seat, TimePoint until) {
  seats_[seat].awaited_until = until;
}

void Match::log(int seat, std::string_view line) {
  // Once it is over, the store's thread may be reading the log.
  if (!over_) log_.add(seat, header_.players[seat], tick_, line);
}

void Match::blame(int seat, const std::string& fault) {
  if (!is_playing(seat)) return;
  log(seat, fault);
  seats_[seat].diagnosis.add_fault(fault);
}

void Match::tell_players(const ErrorMessage& error) {
  for (const Seat& seat : seats_) seat.player->tell(error);
}

void Match::leave(int seat) {
  if (over_) return;
  seats_[seat].left = true;
  if (is_playing(seat)) {
    end_turn(seats_[seat]);
    game_.retire(seat, EndReason::forfeit);
    if (!game_.over() && !is_abandoned(runtime_.clock.now())) report_ended_snakes();
  }
  advance();
}

void Match::drop(int seat) {
  if (seats_[seat].dropped_at) return;
  seats_[seat].dropped_at = runtime_.clock.now();
  if (!over_ && !on_worker_) alarm_->set(runtime_.clock.now());
}

void Match::rejoin(int seat) {
  Seat& place = seats_[seat];
  place.dropped_at.reset();
  place.withdrawn = false;
  if (!place.playing) return;
  const TimePoint now = runtime_.clock.now();
  place.awaited_until.reset();
  place.diagnosis.set_failure({});
  if (tick_ == 0 && place.clock.state() == SeatClock::State::stopped && !place.moves.has_move()) {
    ask(seat);
    alarm_->set(now);
  } else if (place.clock.state() != SeatClock::State::held) {
    send_turn(seat, now);
  }
}

// Every event ends here: plays the ticks that are due, then waits for the next.
void Match::advance() {
  if (over_ || on_worker_) return;
  const auto keep_alive = shared_from_this();
  for (TimePoint now = runtime_.clock.now(); !on_worker_; now = runtime_.clock.now()) {
    if (game_.over() || abort_wanted_ || is_abandoned(now)) {
      finish();
      return;
    }
    if (!tick_is_due(now)) {
      if (abort_wanted_) continue;
      alarm_->set(next_wake(now));
      return;
    }
    play_tick(now);
    if (!game_.over()) open_tick();
  }
}

void Match::open_tick() {
  const auto is_busy = [](const Seat& seat) {
    return seat.playing && seat.player->built_in_planner()->busy();
  };
  if (is_unattended() && std::ranges::none_of(seats_, is_busy)) {
    fast_forward();
    return;
  }
  schedule_.open(tick_, runtime_.clock.now());
  for (int seat = 0; seat < game_.players(); ++seat) {
    const Seat& place = seats_[seat];
    const bool bound = setup_.timing.pace == Pace::lockstep && place.moves.has_move();
    if (place.playing && !bound && !place.awaited_until) ask(seat);
  }
}

void Match::ask(int seat) {
  if (seats_[seat].player->get_ready()) return start_clock(seat, std::nullopt);
  seats_[seat].clock.hold();
  schedule_.hold();
}

void Match::start_clock(int seat, std::optional<Duration> allowed) {
  const TimePoint now = runtime_.clock.now();
  if (!allowed && tick_ == 0) allowed = start_time();
  seats_[seat].clock.start(now, allowed ? now + *allowed : schedule_.deadline_from(now));
  send_turn(seat, now);
}

void Match::send_turn(int seat, TimePoint now) {
  using std::chrono::milliseconds;
  const auto left = std::chrono::ceil<milliseconds>(seats_[seat].clock.deadline() - now);
  seats_[seat].player->turn({.match = header_.id,
                             .board = game_.board_of(seat),
                             .you = seat,
                             .deadline = std::clamp(left, milliseconds(0), setup_.timing.tick),
                             .last = seats_[seat].last});
}

void Match::play_tick(TimePoint now) {
  for (int seat = 0; seat < game_.players(); ++seat) {
    end_turn(seats_[seat]);
    if (seats_[seat].withdrawn && !seats_[seat].moves.has_move())
      game_.retire(seat, EndReason::forfeit);
  }
  if (game_.over()) return;

  for (int seat = 0; seat < game_.players(); ++seat) {
    Seat& place = seats_[seat];
    if (!game_.snake_of(seat).alive()) continue;
    const auto entry = place.moves.take();
    if (!entry) {
      ++place.late_moves;
      metrics::move_missed();
    }
    moves_[seat] = entry ? entry->move : game_.snake_of(seat).heading;
    place.last = {moves_[seat], entry ? entry->source : MoveSource::by_default,
                  std::chrono::duration_cast<std::chrono::microseconds>(place.latency)};
    recorder_->move(seat, moves_[seat], !entry);
    recorder_->note(seat, tick_, place.thinking);
    place.last_thinking = std::exchange(place.thinking, {});
    place.latency = {};
    place.clock.stop();
  }
  if (const auto lateness = schedule_.lateness(now)) {
    metrics::tick_played(*lateness);
    if (setup_.timetable != nullptr)
      setup_.timetable->tick_played(*lateness, 1 + std::ssize(spectators_), now);
  }
  game_.step(moves_);
  recorder_->tick_played(game_);
  tick_ = game_.tick();
  if (watched()) show_all(Update::frame, share(encode_frame(header_, game_, seat_views())));
  if (!game_.over()) report_ended_snakes();
}

void Match::report_ended_snakes() {
  for (int seat = 0; seat < game_.players(); ++seat) {
    const Snake& snake = game_.snake_of(seat);
    if (!snake.ended || !std::exchange(seats_[seat].playing, false)) continue;
    seats_[seat].player->out({header_.id, snake.ended_at_tick, *snake.ended, snake.score});
  }
}

void Match::finish() {
  for (Seat& seat : seats_) {
    end_turn(seat);
    seat.player->flush_log();
  }
  called_off_ = over_ = true;
  alarm_->cancel();
  if (booked_) setup_.timetable->cancel(setup_.timing.tick, *booked_);
  abort_wanted_ = !game_.over();
  game_.conclude();
  outcome_ = {.match = header_.id, .seed = setup_.seed};
  const std::vector<int> ranks = game_.ranks();
  for (int seat = 0; seat < game_.players(); ++seat) {
    Seat& place = seats_[seat];
    place.playing = false;
    PlayerResult result =
        result_of(game_.snake_of(seat), header_.players[seat], ranks[seat], place.late_moves);
    recorder_->colour(seat, place.player->colour());
    result.problem = place.diagnosis.problem(result, *place.player);
    outcome_.results.push_back(std::move(result));
  }
  recorder_->finish(game_, outcome_.results);
  on_over_(*this);
}

void Match::announce_end() {
  const SharedText end = share(encode(outcome_));
  for (const Seat& seat : seats_) seat.player->end(end);
  show_all(Update::end, end);
  spectators_.clear();
}

}  // namespace snakepit
