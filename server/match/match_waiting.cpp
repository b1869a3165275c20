// Whom a match waits for, and how long.
#include <algorithm>

#include "snakepit/server/match/match.hpp"

namespace snakepit {

bool Match::tick_is_due(TimePoint now) {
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

bool Match::moves_are_due(TimePoint now) {
  bool all_answered = true;
  for (const Seat& seat : seats_) {
    if (!is_waited_for(seat, now)) continue;
    // In lockstep a planner is timed by its own CPU time, not by its wait for a worker.
    if (seat.player->thinker() != nullptr && setup_.timing.pace == Pace::lockstep) return false;
    all_answered = false;
  }
  if (!all_answered) return schedule_.expired(now) && !extend_for_lost_time(now);
  return schedule_.ends_early() || now >= schedule_.deadline() || is_unattended();
}

bool Match::is_waited_for(const Seat& seat, TimePoint now) {
  return seat.playing && !seat.moves.has_move() && !seat.passed && !seat.withdrawn &&
         !is_gone(seat, now);
}

bool Match::awaits_anyone(TimePoint now) {
  bool waits = false;
  for (Seat& seat : seats_) {
    if (seat.awaited_until && now >= *seat.awaited_until) {
      seat.awaited_until.reset();
      seat.withdrawn = true;
    }
    waits = waits || seat.awaited_until;
  }
  return waits;
}

// With more bots than cores, a bot's time passes while it waits to run. Lockstep gives it back.
bool Match::extend_for_lost_time(TimePoint now) {
  if (setup_.timing.pace != Pace::lockstep) return false;
  const Duration allowed = tick_ == 0 ? Duration(first_move_wait) : setup_.timing.tick;
  // A bot that slows itself down cannot hold the match for long.
  const Duration most = allowed * std::min(game_.players() + 1, 20);
  TimePoint deadline = now;
  for (const Seat& seat : seats_) {
    if (!is_waited_for(seat, now)) continue;
    deadline =
        std::max(deadline, seat.asked_at + allowed + std::min(seat.player->time_lost(), most));
  }
  schedule_.extend_to(deadline);
  return deadline > now;
}

TimePoint Match::next_wake(TimePoint now) const {
  TimePoint wake = audience_deadline_.value_or(schedule_.deadline());
  // A planner in lockstep is waited for past the deadline.
  if (wake <= now) wake = now + return_wait;
  for (const Seat& seat : seats_) {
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
    if (seat.player->thinker() != nullptr) continue;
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
    return !seat.playing || seat.player->thinker() != nullptr;
  });
}

}  // namespace snakepit
