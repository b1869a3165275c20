#pragma once

#include <array>

#include "snakepit/server/store/ladder.hpp"
#include "snakepit/server/tournament/services.hpp"

namespace snakepit {

struct LadderSeat {
  Entry entry;
  int version = connected_version;
};

// Its result is added to the ladder as it is stored. Returns false if there is no room for it.
bool start_ladder_match(const TournamentServices& services, const Ruleset& ruleset,
                        const std::array<LadderSeat, 2>& seats,
                        std::function<void(const MatchRecord&)> on_end = {});

}  // namespace snakepit
