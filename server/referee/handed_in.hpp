#pragma once

#include "snakepit/server/code/source.hpp"
#include "snakepit/server/referee/job.hpp"
#include "snakepit/server/store/database.hpp"

namespace snakepit {

// Gives each entrant: bot the version that it will play with. Throws InputError if one has none
// that passed its check.
void pin_versions(Database& database, std::span<Entry> entries);
int pinned_version(Database& database, const HandedIn& bot);

bool any_handed_in(std::span<const Entry> entries);

// Throws as read_source() does.
Source load_version(Database& database, const HandedIn& bot, const Limits& limits);

}  // namespace snakepit
