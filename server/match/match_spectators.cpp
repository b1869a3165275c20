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
  if (!over_ && !on_worker_ && is_unattended()) alarm_->set(venue_.clock.now());
}

void Match::admit_spectators() {
  if (arriving_.empty()) return;
  const SharedText snapshot = share(encode_snapshot(header_, game_, seat_views()));
  for (Spectator* spectator : std::exchange(arriving_, {})) {
    spectators_.push_back(spectator);
    spectator->show(*this, snapshot);
  }
}

void Match::show_all(const SharedText& message) {
  for (Spectator* spectator : spectators_) spectator->show(*this, message);
}

std::vector<SeatView> Match::seat_views() const {
  // A rival could read a bot's plans by watching.
  const auto is_outside = [](const Seat& seat) { return seat.player->thinker() == nullptr; };
  const bool show_thinking = !header_.rated() && std::ranges::count_if(seats_, is_outside) < 2;
  std::vector<SeatView> views;
  views.reserve(seats_.size());
  for (const Seat& seat : seats_) {
    views.push_back({seat.late_moves, show_thinking ? &seat.last_thinking : nullptr});
  }
  return views;
}

}  // namespace snakepit
