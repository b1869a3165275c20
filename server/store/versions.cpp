#include "snakepit/server/store/versions.hpp"

#include "snakepit/server/store/connection.hpp"

namespace snakepit {
namespace {

template <typename... Values>
std::vector<Version> select_versions(Database& database, const char* which,
                                     const Values&... values) {
  std::vector<Version> versions;
  database.sql().each(
      std::string("SELECT entrant, version, filename, state, problem, created FROM versions ") +
          which,
      [&](auto& row) {
        const auto text = [&](int column) { return row.getColumn(column).getString(); };
        versions.push_back(
            {text(0), row.getColumn(1).getInt(), text(2), text(3), text(4), text(5)});
      },
      values...);
  return versions;
}

std::optional<Version> first_version(const std::vector<Version>& versions) {
  return versions.empty() ? std::nullopt : std::optional{versions.front()};
}

}  // namespace

Version add_version(Database& database, const std::string& entrant, const std::string& filename,
                    const std::string& source) {
  const auto number = database.sql().text(
      "INSERT INTO versions (entrant, version, filename, source)"
      " SELECT ?1, coalesce(max(version), 0) + 1, ?2, ?3 FROM versions WHERE entrant = ?1"
      " RETURNING version",
      entrant, filename, Database::Connection::Blob{source});
  return find_version(database, entrant, std::stoi(number.value())).value();
}

void update_version(Database& database, const Version& version, const std::string& log) {
  database.sql().run(
      "UPDATE versions SET state = ?, problem = ?, log = ? WHERE entrant = ? AND version = ?",
      version.state, version.problem, log, version.entrant, version.number);
}

std::optional<Version> find_version(Database& database, const std::string& entrant, int number) {
  return first_version(
      select_versions(database, "WHERE entrant = ? AND version = ?", entrant, number));
}

std::optional<Version> newest_good_version(Database& database, const std::string& entrant) {
  return first_version(select_versions(
      database, "WHERE state = 'ok' AND entrant = ? ORDER BY version DESC LIMIT 1", entrant));
}

std::vector<Version> versions_of(Database& database, const std::string& entrant) {
  return select_versions(database, "WHERE entrant = ? ORDER BY version DESC", entrant);
}

std::vector<Version> unchecked_versions(Database& database) {
  return select_versions(database, "WHERE state = 'checking' ORDER BY rowid");
}

std::vector<Version> current_versions(Database& database) {
  return select_versions(
      database,
      "WHERE (entrant, version) IN (SELECT entrant, max(version) FROM versions"
      " WHERE state = 'ok' AND entrant IN (SELECT name FROM entrants) GROUP BY entrant)");
}

std::string source_of(Database& database, const Version& version) {
  return database.sql()
      .text("SELECT source FROM versions WHERE entrant = ? AND version = ?", version.entrant,
            version.number)
      .value();
}

std::string log_of(Database& database, const Version& version) {
  return database.sql()
      .text("SELECT log FROM versions WHERE entrant = ? AND version = ?", version.entrant,
            version.number)
      .value();
}

SpaceUsed space_used_by(Database& database, const std::string& entrant) {
  SpaceUsed used;
  database.sql().each(
      "SELECT total(length(source) + length(log)), total(unixepoch(created) > unixepoch() - 3600)"
      " FROM versions WHERE entrant = ?",
      [&](auto& row) {
        used = {row.getColumn(0).getInt64(), row.getColumn(1).getInt()};
      },
      entrant);
  return used;
}

}  // namespace snakepit
