#include "snakepit/server/store/tournaments.hpp"

#include "snakepit/server/store/connection.hpp"

namespace snakepit {

void add_tournament(Database& database, const TournamentRecord& record) {
  database.sql().run(
      "INSERT INTO tournaments (id, file, definition, secret, state, summary, report)"
      " VALUES (?, ?, ?, ?, ?, ?, ?)",
      record.id, record.file, record.definition, record.secret, record.state, record.summary,
      record.report);
}

void update_tournament(Database& database, const TournamentRecord& record) {
  const bool stopped =
      database.sql().text("SELECT state FROM tournaments WHERE id = ?", record.id) == "stopped";
  database.sql().run("UPDATE tournaments SET state = ?, summary = ?, report = ? WHERE id = ?",
                     record.state, record.summary, record.report, record.id);
  if (stopped) set_tournament_state(database, record.id, "running", "stopped");
}

void set_tournament_state(Database& database, const std::string& id, const std::string& from,
                          const std::string& to) {
  database.sql().run(
      "UPDATE tournaments SET state = ?3, summary = json_set(summary, '$.state', ?3),"
      " report = json_set(report, '$.state', ?3) WHERE id = ?1 AND state = ?2",
      id, from, to);
}

std::optional<TournamentRecord> find_tournament(Database& database, const std::string& id) {
  std::optional<TournamentRecord> found;
  database.sql().each(
      "SELECT file, definition, secret, state, summary, report FROM tournaments WHERE id = ?",
      [&](auto& row) {
        const auto text = [&](int column) { return row.getColumn(column).getString(); };
        found = TournamentRecord{id, text(0), text(1), text(2), text(3), text(4), text(5)};
      },
      id);
  return found;
}

void set_pinned_versions(Database& database, const std::string& id, const std::string& versions) {
  database.sql().run("UPDATE tournaments SET versions = ? WHERE id = ?", versions, id);
}

std::string pinned_versions(Database& database, const std::string& id) {
  return database.sql().text("SELECT versions FROM tournaments WHERE id = ?", id).value();
}

std::int64_t tournament_number(Database& database, const std::string& id) {
  return std::stoll(database.sql().text("SELECT number FROM tournaments WHERE id = ?", id).value());
}

std::optional<std::string> tournament_defined_as(Database& database,
                                                 const std::string& definition) {
  return database.sql().text(
      "SELECT id FROM tournaments WHERE definition = ? AND file != '' ORDER BY number DESC LIMIT 1",
      definition);
}

std::vector<std::pair<std::string, std::string>> unfinished_tournaments(Database& database) {
  std::vector<std::pair<std::string, std::string>> found;
  database.sql().each(
      "SELECT id, file FROM tournaments WHERE state = 'running' ORDER BY number", [&](auto& row) {
        found.emplace_back(row.getColumn(0).getString(), row.getColumn(1).getString());
      });
  return found;
}

Page list_tournaments(Database& database, Paging paging) {
  Page page;
  database.sql().each(
      "SELECT number, summary FROM tournaments WHERE number < ? ORDER BY number DESC LIMIT ?",
      [&](auto& row) {
        page.add(paging, row.getColumn(0).getInt64(), row.getColumn(1).getString());
      },
      paging.before, paging.limit + 1);
  return page;
}

void each_tournament_match(Database& database, const std::string& id,
                           const std::function<void(std::int64_t, const std::string&)>& visit) {
  database.sql().each(
      "SELECT fixture, summary FROM matches WHERE tournament = ? ORDER BY fixture, "
      "place_in_fixture",
      [&](auto& row) { visit(row.getColumn(0).getInt64(), row.getColumn(1).getString()); }, id);
}

}  // namespace snakepit
