#pragma once

#include "snakepit/server/store/database.hpp"
#include "snakepit/server/tournament/definition.hpp"

// A tournament remembers which code played for each player. That is kept apart from its definition,
// since a file finds its tournament again by that.
namespace snakepit {

// The number of a handed-in version, a fingerprint of a bot's files, or null for a bot that has
// neither. It reads those files. Throws InputError if an entrant has no good version.
Json current_version(Database& database, const BotSpec& bot, const Limits& limits);

// These are JSON objects, by the players' names.
Json current_versions(Database& database, std::span<const Entry> players, const Limits& limits);
void use_versions(Definition& definition, const Json& versions);

}  // namespace snakepit
