#pragma once

#include "snakepit/protocol/messages/json.hpp"
#include "snakepit/server/store/database.hpp"

namespace snakepit {

// How whoever plays under this name has fared. The ends of its games and its worst game are those
// of one tournament, unless `tournament` is empty.
Json profile_of(Database& database, const std::string& name, const std::string& tournament);

}  // namespace snakepit
