#pragma once

#include "snakepit/server/match/match.hpp"
#include "snakepit/server/players/peer.hpp"

namespace snakepit {

// One connection watching one match, for as long as this lives.
class Viewing final : public Spectator {
 public:
  Viewing(const std::shared_ptr<Match>& match, Peer& peer, const WatchMessage& request);
  Viewing(const Viewing&) = delete;
  Viewing& operator=(const Viewing&) = delete;
  ~Viewing() override = default;

  // Must be called before it is destroyed, unless the whole arena is going.
  void stop();
  bool ended() const { return ended_; }

  void show(const Match& match, Update update, const SharedText& message) override;
  bool wants_plans() const override { return plans_; }

 private:
  std::weak_ptr<Match> match_;
  Peer& peer_;
  bool plans_;
  Duration least_gap_{0};
  TimePoint next_at_;
  // Frames were left out, so the next thing sent must be a snapshot.
  bool behind_ = false;
  bool ended_ = false;
};

}  // namespace snakepit
