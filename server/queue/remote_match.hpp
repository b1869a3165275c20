#pragma once

#include "snakepit/protocol/replay/playback.hpp"
#include "snakepit/server/match/watchable.hpp"
#include "snakepit/server/queue/nats.hpp"
#include "snakepit/server/queue/packet.hpp"

namespace snakepit {

// A match that a worker plays, as the arena shows it. While somebody watches, it fetches the moves
// and plays them again, so that spectators get only frames that this engine has made.
class RemoteMatch final : public Watchable, public std::enable_shared_from_this<RemoteMatch> {
 public:
  RemoteMatch(Clock& clock, Nats& nats, MatchHeader header, Seed seed, Task abort);

  // That worker is starting it from the beginning.
  void begin_on(const std::string& worker);
  void set_tick(int tick) { tick_ = std::max(tick_, tick); }
  // `last` is the game at its end, if it has one.
  void finish(std::shared_ptr<const MatchRecord> record, std::optional<Game> last);

  const MatchHeader& header() const override { return header_; }
  std::chrono::system_clock::time_point started() const override { return started_; }
  int tick() const override { return tick_; }
  const std::shared_ptr<const MatchRecord>& record() const override { return record_; }
  // The logs come with the result.
  std::string log_text() const override { return record_ ? record_->log : ""; }
  SeatLog private_log(int seat) const override;

  void watch(Spectator& spectator) override;
  void unwatch(Spectator& spectator) override { audience_.remove(spectator); }
  const Audience& audience() const override { return audience_; }

  void abort() override { abort_(); }
  void announce_end(const SharedText& end, Verdict verdict) override;

 private:
  void fetch_moves();
  void take_moves(const Packet& reply);
  void play_new_moves();
  int ticks_known() const;
  std::vector<SeatView> seat_views() const;

  Clock& clock_;
  Nats& nats_;
  MatchHeader header_;
  Task abort_;
  std::chrono::system_clock::time_point started_;
  std::string worker_;
  // Tells a reply about this attempt from one about an earlier.
  int attempt_ = 0;
  int tick_ = 0;
  // The moves that have been fetched, and the game that they give, once somebody has watched.
  Replay replay_;
  std::optional<Playback> playback_;
  std::optional<Game> last_;
  Audience audience_;
  std::unique_ptr<Alarm> alarm_;
  bool fetching_ = false;
  bool needs_snapshot_ = false;
  std::shared_ptr<const MatchRecord> record_;
};

// A worker's answer to a RemoteMatch. `recording` is null while the moves are not at hand.
std::string encode_moves(const Replay* recording, int from);

}  // namespace snakepit
