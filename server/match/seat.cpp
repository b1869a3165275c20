#include "snakepit/server/match/seat.hpp"

#include <algorithm>
#include <utility>

#include "snakepit/server/match/match.hpp"
#include "snakepit/server/runtime/metrics.hpp"

namespace snakepit {

Seat::Seat(Match& match, int number, std::shared_ptr<Player> player)
    : match_(&match),
      number_(number),
      player_(std::move(player)),
      planner_(player_->built_in_planner()) {}

std::shared_ptr<Seat> Seat::shared() {
  return {match_->shared_from_this(), this};
}

StartMessage Seat::start_message() const {
  const MatchHeader& header = match_->header();
  return {header.id, number_, header.timing, header.rules, header.players};
}

SeatView Seat::view() const {
  const bool shown = !match_->hides_thinking_ || last_thinking_.aloud;
  return {late_moves_, shown ? &last_thinking_ : nullptr, player_->colour()};
}

SeatLog Seat::private_log() const {
  return {number_, player_->author, match_->log_.lines_of(number_), times_};
}

void Seat::ready(std::optional<Duration> allowed) {
  if (!playing_ || clock_.state() != SeatClock::State::held) return;
  start_clock(allowed);
  match_->advance();
}

void Seat::submit(const MoveMessage& move) {
  if (!playing_) return;
  const int tick = match_->tick();
  // The tick may still be open for a rival. Before play has begun, that harms nobody.
  const bool ran_out = clock_.state() == SeatClock::State::run_out && tick > 0;
  if (move.tick && (*move.tick < tick || (*move.tick == tick && ran_out))) {
    return diagnosis_.add_answer(false);
  }
  if (!moves_.offer(move, tick, match_->header().timing.pace, match_->runtime().limits)) return;
  const TimePoint now = match_->now();
  diagnosis_.add_answer(true);
  latency_ = now - clock_.started();
  if (!is_built_in()) {
    effort_.add(latency_);
    metrics::move_received(latency_);
  }
  thinking_ = move.thinking;
  end_turn();
  // Mostly there is nothing to do but wait for the alarm, and thousands of matches add up.
  if (now >= match_->schedule_.deadline() || is_built_in()) match_->advance();
}

void Seat::submit_thought(int tick, Direction move, Duration cpu_time) {
  match_->spend_planner_time(cpu_time);
  if (!playing_) return;
  effort_.add(cpu_time);
  if (tick != match_->tick()) {
    // It was still thinking when this tick opened.
    diagnosis_.add_answer(false);
    send_turn(match_->now());
  } else if (match_->waits_for_planners() && tick > 0 && cpu_time > match_->header().timing.tick) {
    miss_move(match_->now());
    diagnosis_.add_answer(false);
    pass(tick);
  } else {
    submit({.tick = tick, .move = move});
  }
}

void Seat::pass(int tick) {
  if (!playing_ || tick != match_->tick()) return;
  latency_ = match_->now() - clock_.started();
  end_turn();
  match_->advance();
}

void Seat::withdraw(const BotFault& cause) {
  if (!playing_) return;
  withdrawn_ = true;
  diagnosis_.set_failure(cause.what());
  match_->advance();
}

void Seat::leave() {
  if (match_->over()) return;
  left_ = true;
  end_turn();
  if (playing_) match_->forfeit(number_);
  match_->advance();
}

void Seat::drop() {
  if (dropped_at_) return;
  dropped_at_ = match_->now();
  match_->advance_soon();
}

void Seat::rejoin() {
  dropped_at_.reset();
  withdrawn_ = false;
  if (!playing_) return;
  awaited_until_.reset();
  diagnosis_.set_failure({});
  if (match_->tick() == 0 && clock_.state() == SeatClock::State::stopped && !moves_.has_move()) {
    ask();
    match_->advance_soon();
  } else if (clock_.state() != SeatClock::State::held) {
    send_turn(match_->now());
  }
}

void Seat::log(std::string_view line) {
  match_->log_.add(number_, match_->header().players[number_], match_->tick(), line);
}

void Seat::blame(const BotFault& fault) {
  if (!playing_) return;
  log(fault.what());
  diagnosis_.add_fault(fault.what());
}

void Seat::open_tick() {
  const bool bound = match_->header().timing.pace == Pace::lockstep && moves_.has_move();
  if (playing_ && !bound && !awaited_until_) ask();
}

void Seat::ask() {
  if (player_->get_ready()) return start_clock(std::nullopt);
  clock_.hold();
  match_->schedule_.hold();
}

void Seat::start_clock(std::optional<Duration> allowed) {
  const TimePoint now = match_->now();
  if (!allowed && match_->tick() == 0) allowed = match_->start_time();
  clock_.start(now, allowed ? now + *allowed : match_->schedule_.deadline_from(now));
  send_turn(now);
}

void Seat::send_turn(TimePoint now) {
  using std::chrono::milliseconds;
  const auto left = std::chrono::ceil<milliseconds>(clock_.deadline() - now);
  player_->turn({.match = match_->id(),
                 .board = match_->game().board_of(number_),
                 .you = number_,
                 .deadline = std::clamp(left, milliseconds(0), match_->header().timing.tick),
                 .last = last_});
}

void Seat::check_clock(TimePoint now) {
  if (!is_timed(now) || !clock_.runs_out(now, *player_)) return;
  miss_move(now);
  player_->turn_over(false);
}

void Seat::miss_move(TimePoint now) {
  latency_ = now - clock_.started();
  diagnosis_.add_missed_move(match_->tick(), clock_.allowed());
}

void Seat::end_turn() {
  if (!clock_.is_open()) return;
  clock_.stop();
  player_->turn_over(true);
}

Direction Seat::take_move(Direction heading, Recorder& recorder) {
  const auto entry = moves_.take();
  if (!entry) {
    ++late_moves_;
    metrics::move_missed();
  }
  const Direction move = entry ? entry->move : heading;
  if (!is_built_in()) times_.add(latency_);
  last_ = {move, entry ? entry->source : MoveSource::by_default,
           std::chrono::duration_cast<std::chrono::microseconds>(std::exchange(latency_, {}))};
  recorder.move(number_, move, !entry);
  recorder.note(number_, match_->tick(), thinking_);
  last_thinking_ = std::exchange(thinking_, {});
  clock_.stop();
  return move;
}

bool Seat::is_awaited(TimePoint now) {
  if (awaited_until_ && now >= *awaited_until_) {
    check_descriptors("let an entrant connect");
    awaited_until_.reset();
    withdrawn_ = true;
    diagnosis_.set_failure("was not connected");
  }
  return awaited_until_.has_value();
}

bool Seat::is_waited_for(TimePoint now) const {
  return playing_ && clock_.is_open() && !moves_.has_move() && !withdrawn_ && !is_gone(now);
}

bool Seat::is_timed(TimePoint now) const {
  return is_waited_for(now) && clock_.state() == SeatClock::State::running &&
         !(is_built_in() && match_->waits_for_planners());
}

bool Seat::is_gone(TimePoint now) const {
  return left_ || (dropped_at_ && now >= *dropped_at_ + return_wait);
}

// One who never came first gets its forfeit.
bool Seat::has_walked_out(TimePoint now) const {
  return is_gone(now) && !awaited_until_ && !(withdrawn_ && playing_);
}

TimePoint Seat::next_event(TimePoint now) const {
  TimePoint next = is_timed(now) ? clock_.deadline() : TimePoint::max();
  if (awaited_until_) {
    next = std::min(next, std::max(now + std::chrono::milliseconds(1), *awaited_until_));
  }
  if (dropped_at_ && !is_gone(now)) next = std::min(next, *dropped_at_ + return_wait);
  return next;
}

}  // namespace snakepit
