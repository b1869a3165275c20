#pragma once

#include "snakepit/server/store/tournaments.hpp"

namespace snakepit {

// One step of presenting a tournament in the order of its schedule, as JSON: the matches of one
// round, and the report as it stood before and after them. Steps count from 0. Throws InputError.
std::string show_step(Database& database, const std::string& id, int step);

}  // namespace snakepit
