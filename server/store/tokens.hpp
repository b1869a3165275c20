#pragma once

#include <optional>
#include <string>
#include <vector>

#include "snakepit/server/store/database.hpp"

// Entrants and the hashes of tokens. Names are compared without regard to ASCII case.
namespace snakepit {

struct EntrantRow {
  std::string name;
  std::string created;
  std::string token_hash;
};

void add_entrant(Database& database, const std::string& name, const std::string& token_hash);
// Returns whether there was one.
bool remove_entrant(Database& database, const std::string& name);
bool has_entrant(Database& database, const std::string& name);
// Marks an entrant who chose its own name.
void mark_as_invited(Database& database, const std::string& name);
bool was_named_by_host(Database& database, const std::string& name);
// The name as it was first written, if it has or had a token and something is stored under it.
std::optional<std::string> known_entrant(Database& database, const std::string& name);
long count_entrants(Database& database);
// In order of name. A negative limit is none.
std::vector<EntrantRow> list_entrants(Database& database, const std::string& after, int limit);

std::optional<std::string> operator_hash(Database& database);
void set_operator_hash(Database& database, const std::string& token_hash);

}  // namespace snakepit
