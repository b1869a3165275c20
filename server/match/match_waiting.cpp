// Whom a match waits for, and how long.
#include <algorithm>

#include "snakepit/server/match/match.hpp"

namespace snakepit {

bool Match::tick_is_due(TimePoint now) {
  check_clocks(now);
  if (audience_deadline_ && now < *audience_deadline_) return false;
  audience_deadline_.reset();
  if (tick_ == 0 && awaits_anyone(now)) return false;
  if (!moves_are_due(now)) return false;
  const bool begins_schedule = tick_ == 0 && setup_.timing.pace == Pace::fixed && !booked_;
  if (!begins_schedule || setup_.timetable == nullptr || is_unattended()) return true;
  booked_ = setup_.timetable->book(setup_.timing.tick, now);
  schedule_.begin_at(*booked_);
  return *booked_ == now;
}

void Match::check_clocks(TimePoint now) {
  for (Seat& seat : seats_) {
    if (!is_timed(seat, now) || !seat.clock.runs_out(now, *seat.player)) continue;
    miss_move(seat, now);
    seat.player->turn_over(false);
  }
}

void Match::miss_move(Seat& seat, TimePoint now) const {
  seat.latency = now - seat.clock.started();
  seat.diagnosis.add_missed_move(tick_, seat.clock.allowed());
}

void Match::end_turn(Seat& seat) {
  if (!seat.clock.is_open()) return;
  seat.clock.stop();
  seat.player->turn_over(true);
}

bool Match::moves_are_due(TimePoint now) const {
  return std::ranges::none_of(seats_, [&](const Seat& seat) { return is_waited_for(seat, now); }) &&
         (now >= schedule_.deadline() || is_unattended());
}

bool Match::is_waited_for(const Seat& seat, TimePoint now) {
  return seat.playing && seat.clock.is_open() && !seat.moves.has_move() && !seat.withdrawn &&
         !is_gone(seat, now);
}

bool Match::is_timed(const Seat& seat, TimePoint now) const {
  return is_waited_for(seat, now) && seat.clock.state() == SeatClock::State::running &&
         (seat.player->built_in_planner() == nullptr || !waits_for_planners());
}

bool Match::awaits_anyone(TimePoint now) {
  bool waits = false;
  for (Seat& seat : seats_) {
    if (seat.awaited_until && now >= *seat.awaited_until) {
      try {
        check_descriptors("let an entrant connect");
      } catch (const HostError& trouble) {
        host_trouble_ = trouble;
        return called_off_ = abort_wanted_ = true;
      }
      seat.awaited_until.reset();
      seat.withdrawn = true;
      seat.diagnosis.set_failure("was not connected");
    }
    waits = waits || seat.awaited_until;
  }
  return waits;
}

TimePoint Match::next_wake(TimePoint now) const {
  TimePoint wake = audience_deadline_.value_or(schedule_.deadline());
  // What is waited for then wakes the match by itself.
  if (wake <= now) wake = TimePoint::max();
  for (const Seat& seat : seats_) {
    if (is_timed(seat, now)) wake = std::min(wake, seat.clock.deadline());
    if (seat.awaited_until)
      wake = std::min(wake, std::max(now + std::chrono::milliseconds(1), *seat.awaited_until));
    if (seat.dropped_at && !is_gone(seat, now))
      wake = std::min(wake, *seat.dropped_at + return_wait);
  }
  return wake;
}

bool Match::is_gone(const Seat& seat, TimePoint now) {
  return seat.left || (seat.dropped_at && now >= *seat.dropped_at + return_wait);
}

bool Match::is_abandoned(TimePoint now) const {
  if (header_.rated()) return false;
  bool had_outside_player = false;
  for (const Seat& seat : seats_) {
    if (seat.player->built_in_planner() != nullptr) continue;
    // A match that is yet to settle who came gives those who did not their forfeit first.
    if (seat.player->session() == nullptr || !is_gone(seat, now) || seat.awaited_until ||
        (seat.withdrawn && seat.playing))
      return false;
    had_outside_player = true;
  }
  return had_outside_player;
}

bool Match::is_unattended() const {
  return !watched() && !audience_deadline_ && std::ranges::all_of(seats_, [](const Seat& seat) {
    return !seat.playing || seat.player->built_in_planner() != nullptr;
  });
}

}  // namespace snakepit
