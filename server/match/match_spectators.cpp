// What a match shows to those who watch it.
#include <algorithm>
#include <utility>

#include "snakepit/server/match/match.hpp"

namespace snakepit {

void Match::watch(Spectator& spectator) {
  std::erase(spectators_, &spectator);
  std::erase(arriving_, &spectator);
  arriving_.push_back(&spectator);
  if (on_worker_) return;
  admit_spectators();
  if (std::exchange(audience_deadline_, std::nullopt)) advance();
}

void Match::unwatch(Spectator& spectator) {
  std::erase(spectators_, &spectator);
  std::erase(arriving_, &spectator);
  // The match may now be free to run at full speed.
  if (!over_ && !on_worker_ && is_unattended()) alarm_->set(runtime_.clock.now());
}

void Match::admit_spectators() {
  if (arriving_.empty()) return;
  const SharedText whole = snapshot();
  for (Spectator* spectator : std::exchange(arriving_, {})) {
    spectators_.push_back(spectator);
    spectator->show(*this, Update::snapshot, whole);
  }
}

SharedText Match::snapshot() const {
  if (shared_snapshot_ && *shared_snapshot_) return *shared_snapshot_;
  SharedText whole = share(encode_snapshot(header_, game_, seat_views()));
  if (shared_snapshot_) shared_snapshot_ = whole;
  return whole;
}

bool Match::shows_plans() const {
  return !header_.rated() && std::ranges::any_of(spectators_, &Spectator::wants_plans);
}

void Match::show_plan(int seat, int tick, const Plan& plan) {
  if (tick != tick_ || over_) return;
  const SharedText message = share(encode_plan(id(), tick, seat, plan));
  for (Spectator* spectator : spectators_) {
    if (spectator->wants_plans()) spectator->show(*this, Update::plan, message);
  }
}

void Match::show_all(Update update, const SharedText& message) {
  shared_snapshot_.emplace();
  for (Spectator* spectator : spectators_) spectator->show(*this, update, message);
  shared_snapshot_.reset();
}

SeatView Match::view_of(int seat) const {
  const Seat& place = seats_[seat];
  const bool shown = !hides_thinking_ || place.last_thinking.aloud;
  return {place.late_moves, shown ? &place.last_thinking : nullptr, place.player->colour()};
}

std::vector<SeatView> Match::seat_views() const {
  std::vector<SeatView> views(seats_.size());
  for (int seat = 0; seat < std::ssize(views); ++seat) views[seat] = view_of(seat);
  return views;
}

}  // namespace snakepit
