#pragma once

#include "snakepit/protocol/game/rules.hpp"
#include "snakepit/protocol/messages/json.hpp"
#include "snakepit/server/store/database.hpp"
#include "snakepit/server/tournament/ratings.hpp"

namespace snakepit {

// Each version of a bot is rated by itself. Old ones stay in, since their rivals' games still tell.
struct LadderPlayer {
  std::string name;
  // As in LadderRow.
  int version = 0;
  // It is the newest good version of an entrant.
  bool is_current = false;
  Rating rating;
  HeadToHead record;
  // By the rival's place among the players.
  Meetings::value_type meetings;
};

// It is slow for a large ladder.
std::vector<LadderPlayer> rate_ladder(Database& database, const Ruleset& ruleset);

// The connected bots and the current versions that have played, the best first, as a JSON list.
Json ladder_ratings(Database& database, const Ruleset& ruleset);

}  // namespace snakepit
