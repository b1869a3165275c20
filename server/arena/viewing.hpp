#pragma once

#include "snakepit/server/match/watchable.hpp"
#include "snakepit/server/players/peer.hpp"

namespace snakepit {

// One connection watching one match, for as long as this lives.
class Viewing final : public Spectator {
 public:
  Viewing(const std::shared_ptr<Watchable>& match, const Clock& clock, Peer& peer,
          const WatchMessage& request);
  Viewing(const Viewing&) = delete;
  Viewing& operator=(const Viewing&) = delete;
  ~Viewing() override = default;

  // Must be called before it is destroyed, unless the whole arena is going.
  void stop();
  bool ended() const { return ended_; }

  void show(const Audience& audience, Update update, const SharedText& message) override;
  bool wants_plans() const override { return plans_; }

 private:
  std::weak_ptr<Watchable> match_;
  const Clock& clock_;
  Peer& peer_;
  bool plans_;
  Duration least_gap_{0};
  TimePoint next_at_;
  // Frames were left out, so the next thing sent must be a snapshot.
  bool behind_ = false;
  bool ended_ = false;
};

}  // namespace snakepit
