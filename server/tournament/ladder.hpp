#pragma once

#include <list>

#include "snakepit/server/players/session.hpp"
#include "snakepit/server/referee/runner.hpp"
#include "snakepit/server/store/store.hpp"

namespace snakepit {

// Keeps pairing the connected entrants who have asked for it, in rated matches.
class Ladder {
 public:
  Ladder(Runtime runtime, Runner& runner, Store* store);

  // An entrant may be on the ladders of several rulesets.
  void join(const std::shared_ptr<Session>& session, const Ruleset& ruleset);
  // Returns whether it was on any.
  bool leave(const Session& session);

 private:
  struct Climber {
    std::shared_ptr<Session> session;
    const Ruleset* ruleset;
  };

  void pair_climbers();
  void start_match(const Climber& first, const Climber& second);

  Runtime runtime_;
  Runner& runner_;
  Store* store_;
  // Whoever has waited longest is first.
  std::list<Climber> climbers_;
  std::unique_ptr<Alarm> alarm_;
};

// The ratings of one ruleset, the best first, as a JSON list.
Json ladder_ratings(Database& database, const Ruleset& ruleset);

}  // namespace snakepit
