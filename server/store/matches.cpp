#include "snakepit/server/store/matches.hpp"

#include <zlib.h>

#include "snakepit/server/runtime/host_error.hpp"
#include "snakepit/server/store/connection.hpp"

namespace snakepit {
namespace {

std::string packed(const std::string& text) {
  uLongf size = compressBound(text.size());
  std::string bytes(size, '\0');
  if (compress2(reinterpret_cast<Bytef*>(bytes.data()), &size,
                reinterpret_cast<const Bytef*>(text.data()), text.size(), Z_BEST_SPEED) != Z_OK) {
    throw std::bad_alloc();
  }
  bytes.resize(size);
  return bytes;
}

std::string unpacked(const std::string& bytes, uLongf size) {
  std::string text(size, '\0');
  if (uncompress(reinterpret_cast<Bytef*>(text.data()), &size,
                 reinterpret_cast<const Bytef*>(bytes.data()), bytes.size()) != Z_OK) {
    throw storage_error("the stored match is damaged; restore a backup");
  }
  return text;
}

}  // namespace

void add_match(Database& database, const StoredMatch& record) {
  auto& sql = database.sql();
  sql.run(
      "INSERT INTO matches (id, kind, number_in_kind, tournament, fixture, place_in_fixture, "
      "summary)"
      " SELECT ?1, ?2, coalesce(max(number_in_kind), 0) + 1, nullif(?3, ''), ?4, ?5, ?6"
      " FROM matches WHERE kind = ?2",
      record.id, record.kind, record.tournament, record.fixture, record.place_in_fixture,
      record.summary);
  const std::int64_t number = sql.handle.getLastInsertRowid();
  for (const std::string& name : record.players) {
    sql.run("INSERT OR IGNORE INTO seats VALUES (?, ?)", number, name);
  }
  sql.run("INSERT INTO recordings VALUES (?, ?, ?, ?)", number, std::ssize(record.replay),
          Database::Connection::Blob{packed(record.replay)}, record.log);
  for (const auto& [player, author, log] : record.seat_logs) {
    sql.run("INSERT INTO seat_logs VALUES (?, ?, ?, ?, ?)", number, player, author, std::ssize(log),
            Database::Connection::Blob{packed(log)});
  }
}

void keep_newest_matches(Database& database, const std::string& kind, int count) {
  database.sql().run(
      "DELETE FROM matches WHERE kind = ?1"
      " AND number_in_kind <= (SELECT max(number_in_kind) FROM matches WHERE kind = ?1) - ?2",
      kind, count);
}

std::optional<std::string> stored_summary(Database& database, const std::string& match) {
  return database.sql().text("SELECT summary FROM matches WHERE id = ?", match);
}

std::optional<std::string> stored_replay(Database& database, const std::string& match) {
  std::optional<std::string> replay;
  database.sql().each(
      "SELECT replay, replay_bytes FROM matches JOIN recordings ON match = number"
      " WHERE id = ? AND replay_bytes > 0",
      [&](auto& row) {
        replay = unpacked(row.getColumn(0).getString(), row.getColumn(1).getInt64());
      },
      match);
  return replay;
}

std::optional<std::string> stored_log(Database& database, const std::string& match) {
  return database.sql().text(
      "SELECT log FROM matches JOIN recordings ON match = number WHERE id = ?", match);
}

std::optional<StoredSeatLog> stored_seat_log(Database& database, const std::string& match,
                                             int player) {
  std::optional<StoredSeatLog> found;
  database.sql().each(
      "SELECT author, log, log_bytes FROM matches JOIN seat_logs ON match = number WHERE id = ? "
      "AND player = ?",
      [&](auto& row) {
        found = {player, row.getColumn(0).getString(),
                 unpacked(row.getColumn(1).getString(), row.getColumn(2).getInt64())};
      },
      match, player);
  return found;
}

Page list_matches(Database& database, const MatchFilter& filter, Paging paging) {
  // Each form walks one index from the newest match, so a page costs the same in a long history.
  std::string query = filter.player.empty()
                          ? "SELECT number AS n, summary FROM matches WHERE ?3 = ''"
                          : "SELECT match AS n, summary FROM seats CROSS JOIN matches"
                            " ON number = match WHERE name = ?3";
  query += filter.kind.empty() ? " AND ?1 = ''" : " AND kind = ?1";
  query += filter.tournament.empty() ? " AND ?2 = ''" : " AND tournament = ?2 AND fixture >= 0";
  query +=
      " AND (?4 = '' OR EXISTS (SELECT 1 FROM seats s WHERE s.match = number AND s.name = ?4))"
      " AND id NOT IN (SELECT value FROM json_each(?7)) AND n < ?5 ORDER BY n DESC LIMIT ?6";
  Page page;
  database.sql().each(
      query,
      [&](auto& row) {
        page.add(paging, row.getColumn(0).getInt64(), row.getColumn(1).getString());
      },
      filter.kind, filter.tournament, filter.player, filter.rival, paging.before, paging.limit + 1,
      filter.except);
  return page;
}

}  // namespace snakepit
