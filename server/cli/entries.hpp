#pragma once

#include "snakepit/server/cli/service.hpp"

namespace snakepit {

// For a command that stores nothing, and opens the database only if a bot was handed in to it.
ServiceSettings without_needless_data(ServiceSettings settings, std::span<const Entry> entries);

// Makes sure that each can be seated, and pins the versions of handed-in bots. Throws InputError
// or HostError.
void prepare_entries(Arena& arena, std::span<Entry> entries);

}  // namespace snakepit
