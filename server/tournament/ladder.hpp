#pragma once

#include <list>
#include <map>

#include "snakepit/server/players/session.hpp"
#include "snakepit/server/tournament/handed_in_ladder.hpp"

namespace snakepit {

// Keeps pairing the connected entrants who have asked for it, in rated matches.
class Ladder {
 public:
  // Handed-in bots play on the ladders of `for_handed_in`.
  Ladder(TournamentServices services, const std::vector<const Ruleset*>& for_handed_in);

  // An entrant may be on the ladders of several rulesets.
  void join(const std::shared_ptr<Session>& session, const Ruleset& ruleset);
  // Returns whether it was on any.
  bool leave(const Session& session);
  // A version has passed its check, or an entrant has come or gone.
  void versions_changed();

 private:
  struct Member {
    std::shared_ptr<Session> session;
    const Ruleset* ruleset;

    LadderSeat seat() const { return {entry_for_client(session->name(), session->resume_key())}; }
  };

  void pair_members();

  TournamentServices services_;
  RatingHistory history_;
  // Whoever has waited longest is first.
  std::list<Member> members_;
  std::map<const Ruleset*, HandedInLadder> handed_in_;
  std::unique_ptr<Alarm> alarm_;
};

}  // namespace snakepit
