#include "snakepit/server/match/audience.hpp"

#include <algorithm>
#include <utility>

namespace snakepit {

void Audience::add(Spectator& spectator) {
  remove(spectator);
  newcomers_.push_back(&spectator);
}

void Audience::admit_newcomers() {
  if (newcomers_.empty()) return;
  const SharedText whole = snapshot();
  for (Spectator* spectator : std::exchange(newcomers_, {})) {
    spectators_.push_back(spectator);
    spectator->show(*this, Update::snapshot, whole);
  }
}

void Audience::remove(Spectator& spectator) {
  std::erase(spectators_, &spectator);
  std::erase(newcomers_, &spectator);
}

void Audience::show(Update update, const SharedText& message) {
  showing_ = true;
  for (Spectator* spectator : spectators_) {
    if (update != Update::plan || spectator->wants_plans()) spectator->show(*this, update, message);
  }
  showing_ = false;
  shared_snapshot_.reset();
  if (update == Update::end) spectators_.clear();
}

SharedText Audience::snapshot() const {
  if (shared_snapshot_) return shared_snapshot_;
  SharedText whole = share(encode_snapshot_());
  if (showing_) shared_snapshot_ = whole;
  return whole;
}

bool Audience::wants_plans() const {
  return std::ranges::any_of(spectators_, &Spectator::wants_plans);
}

}  // namespace snakepit
