#pragma once

#include "snakepit/server/code/builds.hpp"
#include "snakepit/server/referee/job.hpp"
#include "snakepit/server/store/store.hpp"

namespace snakepit {

// Gives each entrant: bot the version that it will play with. Throws InputError if one has none
// that passed its check.
void pin_versions(Database& database, std::span<Entry> entries);
int pinned_version(Database& database, const HandedIn& bot);

bool any_handed_in(std::span<const Entry> entries);

// For a code: or entrant: bot. Only the second needs a store.
LoadSource source_loader(const BotSpec& bot, const Store* store, const Limits& limits);
// Empty for a bot that does not play in the sandbox.
std::optional<Code> code_of(const BotSpec& bot, const Store* store, const Limits& limits);

}  // namespace snakepit
