#include "snakepit/server/tournament/profile.hpp"

#include <nlohmann/json.hpp>

#include "snakepit/protocol/messages/game_json.hpp"
#include "snakepit/server/store/ladder.hpp"
#include "snakepit/server/store/tokens.hpp"
#include "snakepit/server/store/tournaments.hpp"
#include "snakepit/server/tournament/scoreboard.hpp"

namespace snakepit {
namespace {

// Anybody may ask for a profile, so its cost is bounded.
constexpr int games_in_a_profile = 500;
constexpr int ratings_in_a_profile = 1000;
constexpr int tournaments_in_a_profile = 50;

// Merits of different rules cannot be compared, so those of the newest game count as the worse.
auto goodness(const Rules& rules, const PlayerResult& result, const Ruleset* newest) {
  return std::tuple{result.reason != EndReason::forfeit, result.problem.empty(),
                    rules.ruleset != newest, merit_of(rules, result)};
}

void put_games(Json& profile, const std::string& name, const std::vector<std::string>& summaries) {
  ReasonCounts ends{};
  const Ruleset* newest = nullptr;
  std::optional<decltype(goodness({}, {}, nullptr))> worst;
  profile["worst"] = nullptr;
  for (const std::string& summary : summaries) {
    const Json json = parse_json(summary);
    const Field match(json, "storage");
    const Rules rules = read_rules(match["rules"]);
    if (newest == nullptr) newest = rules.ruleset;
    for (const PlayerResult& result : read_results(match["results"])) {
      if (result.name != name) continue;
      ++ends[static_cast<std::size_t>(result.reason)];
      if (worst && goodness(rules, result, newest) >= *worst) continue;
      worst = goodness(rules, result, newest);
      profile["worst"] = {{"match", json["id"]}, {"result", json["results"][result.player]}};
    }
  }
  profile["ends"] = reasons_json(ends);
}

}  // namespace

Json profile_of(Database& database, const std::string& name, const std::string& tournament) {
  Json profile{{"name", name}, {"is_entrant", known_entrant(database, name).has_value()}};
  put_games(profile, name,
            list_matches(database, {.tournament = tournament, .player = name},
                         {.limit = games_in_a_profile})
                .summaries);
  profile["ratings"] = profile["tournaments"] = Json::array();
  for (const PastRating& past : past_ratings(database, name, ratings_in_a_profile)) {
    profile["ratings"].push_back({{"at", past.at},
                                  {"rules", past.rules},
                                  {"games", past.games},
                                  {"rating", past.rating},
                                  {"margin_rating", past.margin}});
    if (past.version != connected_version) profile["ratings"].back()["version"] = past.version;
  }
  for (const std::string& summary :
       tournaments_of_player(database, name, tournaments_in_a_profile)) {
    profile["tournaments"].push_back(parse_json(summary));
  }
  return profile;
}

}  // namespace snakepit
