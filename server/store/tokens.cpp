#include "snakepit/server/store/tokens.hpp"

#include "snakepit/server/store/connection.hpp"

namespace snakepit {

void add_entrant(Database& database, const std::string& name, const std::string& token_hash) {
  database.sql().run("INSERT INTO entrants (name, token_hash) VALUES (?, ?)", name, token_hash);
}

bool remove_entrant(Database& database, const std::string& name) {
  return database.sql()
      .text("DELETE FROM entrants WHERE name = ? RETURNING name", name)
      .has_value();
}

bool has_entrant(Database& database, const std::string& name) {
  return database.sql().text("SELECT name FROM entrants WHERE name = ?", name).has_value();
}

void mark_as_invited(Database& database, const std::string& name) {
  database.sql().run("UPDATE entrants SET invited = 1 WHERE name = ?", name);
}

bool was_named_by_host(Database& database, const std::string& name) {
  return database.sql()
      .text("SELECT name FROM entrants WHERE name = ? AND NOT invited", name)
      .has_value();
}

std::optional<std::string> known_entrant(Database& database, const std::string& name) {
  return database.sql().text(
      "SELECT name FROM entrants WHERE name = ?1 UNION ALL SELECT entrant FROM versions WHERE "
      "entrant = ?1"
      " UNION ALL SELECT name FROM ladder WHERE name = ?1 AND version = 0"
      " UNION ALL SELECT author FROM seat_logs WHERE author = ?1 AND author != '' LIMIT 1",
      name);
}

long count_entrants(Database& database) {
  return std::stol(database.sql().text("SELECT count(*) FROM entrants").value());
}

std::vector<EntrantRow> list_entrants(Database& database, const std::string& after, int limit) {
  std::vector<EntrantRow> rows;
  database.sql().each(
      "SELECT name, created, token_hash FROM entrants WHERE name > ? ORDER BY name LIMIT ?",
      [&](auto& row) {
        rows.push_back({row.getColumn(0).getString(), row.getColumn(1).getString(),
                        row.getColumn(2).getString()});
      },
      after, limit);
  return rows;
}

std::optional<std::string> operator_hash(Database& database) {
  return database.sql().text("SELECT value FROM settings WHERE name = 'operator_token_hash'");
}

void set_operator_hash(Database& database, const std::string& token_hash) {
  database.sql().run("REPLACE INTO settings VALUES ('operator_token_hash', ?)", token_hash);
}

}  // namespace snakepit
