#include "snakepit/server/store/ladder.hpp"

#include "snakepit/server/store/connection.hpp"

namespace snakepit {

void add_to_ladder(Database& database, const LadderRow& games) {
  database.sql().run(
      "INSERT INTO ladder VALUES (?1, ?2, ?3, ?4, ?5, ?6, ?7, ?8)"
      " ON CONFLICT DO UPDATE SET wins = wins + ?4, draws = draws + ?5, losses = losses + ?6",
      games.rules, games.name, games.rival, games.wins, games.draws, games.losses, games.version,
      games.rival_version);
}

std::vector<LadderRow> ladder_rows(Database& database, const std::string& rules) {
  std::vector<LadderRow> rows;
  database.sql().each(
      "SELECT name, rival, wins, draws, losses, version, rival_version FROM ladder WHERE rules = ?",
      [&](auto& row) {
        rows.push_back({rules, row.getColumn(0).getString(), row.getColumn(1).getString(),
                        row.getColumn(2).getInt64(), row.getColumn(3).getInt64(),
                        row.getColumn(4).getInt64(), row.getColumn(5).getInt(),
                        row.getColumn(6).getInt()});
      },
      rules);
  return rows;
}

void add_past_rating(Database& database, const std::string& name, const PastRating& rating) {
  database.sql().run(
      "REPLACE INTO ladder_history SELECT ?1, ?2, ?3, strftime('%Y-%m-%dT%H'), "
      "strftime('%Y-%m-%dT%H:%M:%fZ'), ?4, ?5, ?6"
      " WHERE ?4 > (SELECT total(games) FROM (SELECT games FROM ladder_history"
      " WHERE name = ?1 AND rules = ?2 AND version = ?3 ORDER BY hour DESC LIMIT 1))",
      name, rating.rules, rating.version, rating.games, rating.rating, rating.margin);
}

std::vector<PastRating> past_ratings(Database& database, const std::string& name, int limit) {
  std::vector<PastRating> ratings;
  database.sql().each(
      "SELECT * FROM (SELECT rules, version, games, rating, margin, at FROM ladder_history"
      " WHERE name = ? ORDER BY at DESC LIMIT ?) ORDER BY at, version",
      [&](auto& row) {
        ratings.push_back({row.getColumn(0).getString(), row.getColumn(1).getInt(),
                           row.getColumn(2).getInt64(), row.getColumn(3).getDouble(),
                           row.getColumn(4).getDouble(), row.getColumn(5).getString()});
      },
      name, limit);
  return ratings;
}

}  // namespace snakepit
