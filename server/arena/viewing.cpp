#include "snakepit/server/arena/viewing.hpp"

namespace snakepit {

Viewing::Viewing(const std::shared_ptr<Watchable>& match, const Clock& clock, Peer& peer,
                 const WatchMessage& request)
    : match_(match), clock_(clock), peer_(peer), plans_(request.plans) {
  if (!request.max_fps) return;
  const Duration gap = Duration(std::chrono::seconds(1)) / *request.max_fps;
  const Timing timing = match->header().timing;
  if (timing.pace == Pace::lockstep || timing.tick < gap) least_gap_ = gap;
}

void Viewing::stop() {
  if (const auto match = match_.lock()) match->unwatch(*this);
}

void Viewing::show(const Audience& audience, Update update, const SharedText& message) {
  ended_ = update == Update::end;
  if (update == Update::frame && least_gap_ > Duration::zero()) {
    const TimePoint now = clock_.now();
    const bool too_soon = now < next_at_;
    if (!too_soon) next_at_ = now + least_gap_;
    if (too_soon || behind_) {
      behind_ = too_soon;
      if (!too_soon) peer_.send_unhurried(audience.snapshot());
      return;
    }
  }
  if (behind_ && update == Update::plan) return;
  if (behind_ && update == Update::end) peer_.send_unhurried(audience.snapshot());
  peer_.send_unhurried(message);
}

}  // namespace snakepit
