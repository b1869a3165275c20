#pragma once

#include "snakepit/server/match/audience.hpp"
#include "snakepit/server/match/match_record.hpp"

namespace snakepit {

// A live match as the lobby, the API and spectators see it, wherever it is played.
class Watchable {
 public:
  virtual ~Watchable() = default;

  virtual const MatchHeader& header() const = 0;
  virtual std::chrono::system_clock::time_point started() const = 0;
  virtual int tick() const = 0;
  // Null until it is over.
  virtual const std::shared_ptr<const MatchRecord>& record() const = 0;
  virtual std::string log_text() const = 0;
  virtual SeatLog private_log(int seat) const = 0;

  virtual void watch(Spectator& spectator) = 0;
  virtual void unwatch(Spectator& spectator) = 0;
  virtual const Audience& audience() const = 0;

  virtual void abort() = 0;
  // `end` is the message for its record.
  virtual void announce_end(const SharedText& end, Verdict verdict) = 0;
};

}  // namespace snakepit
