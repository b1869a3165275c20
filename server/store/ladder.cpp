#include "snakepit/server/store/ladder.hpp"

#include "snakepit/server/store/connection.hpp"

namespace snakepit {

void add_to_ladder(Database& database, const LadderRow& games) {
  database.sql().run(
      "INSERT INTO ladder VALUES (?1, ?2, ?3, ?4, ?5, ?6)"
      " ON CONFLICT DO UPDATE SET wins = wins + ?4, draws = draws + ?5, losses = losses + ?6",
      games.rules, games.name, games.rival, games.wins, games.draws, games.losses);
}

std::vector<LadderRow> ladder_rows(Database& database, const std::string& rules) {
  std::vector<LadderRow> rows;
  database.sql().each(
      "SELECT name, rival, wins, draws, losses FROM ladder WHERE rules = ?",
      [&](auto& row) {
        rows.push_back({rules, row.getColumn(0).getString(), row.getColumn(1).getString(),
                        row.getColumn(2).getInt64(), row.getColumn(3).getInt64(),
                        row.getColumn(4).getInt64()});
      },
      rules);
  return rows;
}

}  // namespace snakepit
