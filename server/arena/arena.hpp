#pragma once

#include "snakepit/server/arena/live_matches.hpp"
#include "snakepit/server/arena/lobby.hpp"
#include "snakepit/server/arena/matchmaker.hpp"
#include "snakepit/server/arena/sessions.hpp"

namespace snakepit {

struct ArenaSettings {
  Limits limits;
  bool no_guests = false;
  bool no_exhibitions = false;
};

// Everything that the referee's thread owns.
struct Arena {
  Arena(const ArenaSettings& chosen, Clock& clock, Workers& workers)
      : settings(chosen),
        venue{clock, workers, settings.limits},
        matches(venue),
        sessions(clock),
        matchmaker(venue, matches),
        lobby(clock, matches, !settings.no_exhibitions) {}
  Arena(const Arena&) = delete;
  Arena& operator=(const Arena&) = delete;
  ~Arena() = default;

  const ArenaSettings settings;
  const Venue venue;
  LiveMatches matches;
  Sessions sessions;
  Matchmaker matchmaker;
  Lobby lobby;
};

}  // namespace snakepit
