#include "snakepit/server/tournament/ladder_ratings.hpp"

#include <map>

#include <nlohmann/json.hpp>

#include "snakepit/protocol/text/text.hpp"
#include "snakepit/server/store/ladder.hpp"
#include "snakepit/server/store/versions.hpp"

namespace snakepit {

std::vector<LadderPlayer> rate_ladder(Database& database, const Ruleset& ruleset) {
  std::vector<LadderPlayer> players;
  std::map<std::pair<std::string, int>, int> places;
  const auto place_of = [&](const std::string& name, int version) {
    const auto [entry, is_new] = places.try_emplace({lowercase(name), version}, players.size());
    if (is_new) players.push_back({name, version});
    return entry->second;
  };
  for (const Version& version : current_versions(database)) {
    const int place = place_of(version.entrant, version.number);
    players[place].is_current = true;
  }
  for (const LadderRow& row : ladder_rows(database, std::string(ruleset.name))) {
    const int place = place_of(row.name, row.version);
    const int rival = place_of(row.rival, row.rival_version);
    players[place].record += players[place].meetings[rival] = {row.wins, row.draws, row.losses};
  }
  Meetings meetings(players.size());
  std::ranges::transform(players, meetings.begin(), &LadderPlayer::meetings);
  const std::vector<Rating> ratings = rate_players(meetings);
  for (std::size_t place = 0; place < players.size(); ++place)
    players[place].rating = ratings[place];
  return players;
}

Json ladder_ratings(Database& database, const Ruleset& ruleset) {
  std::vector<LadderPlayer> players = rate_ladder(database, ruleset);
  std::erase_if(players, [](const LadderPlayer& player) {
    return player.record.games() == 0 ||
           (!player.is_current && player.version != connected_version);
  });
  std::ranges::stable_sort(players, std::greater{},
                           [](const LadderPlayer& player) { return player.rating.elo; });
  Json rows = Json::array();
  for (const LadderPlayer& player : players) {
    const bool tied = !rows.empty() && rows.back()["rating"] == player.rating.elo;
    rows.push_back({{"rank", tied ? rows.back()["rank"] : Json(rows.size() + 1)},
                    {"name", player.name},
                    {"rules", ruleset.name},
                    {"rating", player.rating.elo},
                    {"margin_rating", player.rating.margin},
                    {"games", player.record.games()},
                    {"wins", player.record.wins},
                    {"draws", player.record.draws},
                    {"losses", player.record.losses}});
    if (player.is_current) rows.back()["version"] = player.version;
  }
  return rows;
}

}  // namespace snakepit
