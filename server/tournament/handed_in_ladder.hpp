#pragma once

#include "snakepit/server/tournament/ladder_match.hpp"
#include "snakepit/server/tournament/ladder_pairing.hpp"
#include "snakepit/server/tournament/rating_history.hpp"

namespace snakepit {

// Plays the handed-in versions on one ruleset's ladder, until their ratings are known.
class HandedInLadder {
 public:
  HandedInLadder(TournamentServices services, const Ruleset& ruleset, RatingHistory& history);

  // Reads the versions and ratings again soon, and plays whatever they call for.
  void wake();
  // Plays a version against a connected bot that has found no other rival, if there is room.
  bool challenge(const LadderSeat& connected);

 private:
  void read_ratings();
  void deal();
  bool start(const std::array<LadderSeat, 2>& seats);
  void count(const MatchRecord& record);
  LadderSeat seat_of(int place) const;

  TournamentServices services_;
  const Ruleset& ruleset_;
  RatingHistory& history_;
  std::vector<LadderPlayer> players_;
  BusyEntrants busy_;
  int matches_ = 0;
  std::unique_ptr<Alarm> read_alarm_;
  TimePoint next_read_;
  TimePoint paused_until_;
  bool reading_ = false;
  bool stale_ = false;
};

}  // namespace snakepit
