#include "snakepit/server/store/tournaments.hpp"

#include <fmt/format.h>

#include "snakepit/protocol/text/input_error.hpp"
#include "snakepit/protocol/text/text.hpp"
#include "snakepit/server/store/connection.hpp"

namespace snakepit {
namespace {

// SQL that adds what the row knows to a summary or a report. Reports are written in the background,
// and would otherwise undo a change that came meanwhile.
std::string labelled(std::string_view json) {
  return fmt::format(
      "json_set({0}, '$.state', state, '$.name', coalesce(title, {0} ->> 'name'),"
      " '$.created', created, '$.amendments', json(amendments), '$.problem', problem)",
      json);
}

template <typename Value>
Value or_no_tournament(std::optional<Value> found, const std::string& id) {
  if (found) return std::move(*found);
  throw InputError("not_found", "there is no tournament " + in_quotes(id));
}

}  // namespace

void add_tournament(Database& database, const TournamentRecord& record) {
  database.sql().run(
      "INSERT INTO tournaments (id, file, definition, secret, state, summary, report, versions, "
      "created)"
      " VALUES (?, ?, ?, ?, ?, ?, ?, ?, strftime('%Y-%m-%dT%H:%M:%SZ'))",
      record.id, record.file, record.definition, record.secret, record.state, record.summary,
      record.report, record.versions);
}

void update_report(Database& database, const TournamentRecord& record) {
  database.sql().run(
      "UPDATE tournaments SET state = iif(?1 = 'finished', ?1, state), summary = ?2, report = ?3"
      " WHERE id = ?4",
      record.state, record.summary, record.report, record.id);
}

void set_tournament_state(Database& database, const std::string& id, const std::string& state,
                          const std::string& problem) {
  database.sql().run(
      "UPDATE tournaments SET state = ?, problem = ? WHERE id = ? AND state != 'finished'", state,
      problem, id);
}

void rename_tournament(Database& database, const std::string& id, const std::string& name) {
  database.sql().run("UPDATE tournaments SET title = ? WHERE id = ?", name, id);
}

void redefine_tournament(Database& database, const TournamentRecord& record) {
  database.sql().run(
      "UPDATE tournaments SET title = iif(definition ->> 'name' = ?1 ->> 'name', title, ?1 ->> "
      "'name'),"
      " definition = ?1, roster = ?2 WHERE id = ?3",
      record.definition, record.roster, record.id);
}

void add_amendment(Database& database, const TournamentRecord& record,
                   const std::string& amendment) {
  redefine_tournament(database, record);
  database.sql().run(
      "UPDATE tournaments SET versions = ?, state = ?, problem = '',"
      " amendments = json_insert(amendments, '$[#]', json_set(?, '$.at', "
      "strftime('%Y-%m-%dT%H:%M:%SZ')))"
      " WHERE id = ?",
      record.versions, record.state, amendment, record.id);
}

// A match in which nothing counts leaves the schedule by taking a negative fixture.
void retire_results(Database& database, const std::string& id, const std::string& player,
                    bool in_pairs) {
  std::vector<std::int64_t> matches;
  database.sql().each(
      "SELECT number FROM seats JOIN matches ON number = match WHERE name = ? AND tournament = ?",
      [&](auto& row) { matches.push_back(row.getColumn(0).getInt64()); }, player, id);
  for (const std::int64_t match : matches) {
    database.sql().run("DELETE FROM seats WHERE match = ? AND (name = ? OR ?)", match, player,
                       in_pairs);
    database.sql().run(
        "UPDATE matches SET fixture = iif(EXISTS (SELECT 1 FROM seats WHERE match = ?1), fixture, "
        "-number),"
        " summary = json_insert(json_insert(summary, '$.replaced', json('[]')), '$.replaced[#]', "
        "?2)"
        " WHERE number = ?1",
        match, player);
  }
}

void remove_tournament(Database& database, const std::string& id) {
  database.sql().run("DELETE FROM matches WHERE tournament = ?", id);
  database.sql().run("DELETE FROM tournaments WHERE id = ?", id);
}

TournamentRecord stored_tournament(Database& database, const std::string& id) {
  std::optional<TournamentRecord> found;
  database.sql().each(
      fmt::format("SELECT file, definition, secret, state, {}, {}, versions, roster FROM "
                  "tournaments WHERE id = ?",
                  labelled("summary"), labelled("report")),
      [&](auto& row) {
        const auto text = [&](int column) { return row.getColumn(column).getString(); };
        found = TournamentRecord{id,      text(0), text(1), text(2), text(3),
                                 text(4), text(5), text(6), text(7)};
      },
      id);
  return or_no_tournament(std::move(found), id);
}

std::int64_t tournament_number(Database& database, const std::string& id) {
  return std::stoll(
      or_no_tournament(database.sql().text("SELECT number FROM tournaments WHERE id = ?", id), id));
}

std::string current_report(Database& database, const std::string& id, const std::string& fresh) {
  const std::string report = labelled("iif(?2 = '' OR state = 'finished', report, ?2)");
  return or_no_tournament(
      database.sql().text("SELECT " + report + " FROM tournaments WHERE id = ?1", id, fresh), id);
}

std::optional<std::string> tournament_defined_as(Database& database,
                                                 const std::string& definition) {
  return database.sql().text(
      "SELECT id FROM tournaments WHERE definition = ? AND file != '' ORDER BY number DESC LIMIT 1",
      definition);
}

std::optional<std::string> tournament_from_file(Database& database, const std::string& file) {
  return database.sql().text(
      "SELECT id FROM tournaments WHERE file = ? ORDER BY number DESC LIMIT 1", file);
}

void part_later_ones_from_file(Database& database, const std::string& id) {
  database.sql().run(
      "UPDATE tournaments AS later SET file = '', state = iif(later.state = 'running', 'stopped', "
      "later.state) FROM tournaments AS kept"
      " WHERE kept.id = ? AND later.file = kept.file AND later.number > kept.number",
      id);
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
      "SELECT number, " + labelled("summary") +
          " FROM tournaments WHERE number < ? ORDER BY number DESC LIMIT ?",
      [&](auto& row) {
        page.add(paging, row.getColumn(0).getInt64(), row.getColumn(1).getString());
      },
      paging.before, paging.limit + 1);
  return page;
}

std::vector<std::string> tournaments_of_player(Database& database, const std::string& player,
                                               int limit) {
  std::vector<std::string> found;
  database.sql().each(
      "SELECT json_set(" + labelled("summary") +
          ", '$.standing', json(standing.value))"
          " FROM tournaments, json_each(report, '$.standings') AS standing WHERE tournaments.id IN"
          " (SELECT tournament FROM seats JOIN matches ON matches.number = match WHERE name = ?1"
          " UNION SELECT tournament FROM seat_logs JOIN matches ON matches.number = match"
          " WHERE author = ?1 AND author != '')"
          " AND (standing.value ->> 'name' = ?1 OR standing.value ->> 'entrant' = ?1 COLLATE "
          "NOCASE)"
          " ORDER BY number DESC LIMIT ?2",
      [&](auto& row) { found.push_back(row.getColumn(0).getString()); }, player, limit);
  return found;
}

void each_tournament_match(Database& database, const std::string& id,
                           const std::function<void(std::int64_t, const std::string&)>& visit) {
  database.sql().each(
      "SELECT fixture, summary FROM matches WHERE tournament = ? AND fixture >= 0"
      " ORDER BY fixture, place_in_fixture",
      [&](auto& row) { visit(row.getColumn(0).getInt64(), row.getColumn(1).getString()); }, id);
}

}  // namespace snakepit
