#pragma once

#include <set>

#include "snakepit/server/tournament/services.hpp"

namespace snakepit {

// Writes down the ladders' ratings as they change.
class RatingHistory {
 public:
  explicit RatingHistory(TournamentServices services);

  void match_played(const Ruleset& ruleset);

 private:
  void write_down();

  TournamentServices services_;
  std::set<const Ruleset*> changed_;
  std::unique_ptr<Alarm> alarm_;
  // The end of time while one is under way.
  TimePoint next_write_;
};

}  // namespace snakepit
