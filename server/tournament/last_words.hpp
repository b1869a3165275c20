#pragma once

#include "snakepit/server/store/database.hpp"

namespace snakepit {

// A report is public, so it does not quote a handed-in bot. For the operator, this adds to each
// one's problem what the bot last said.
std::string with_last_words(Database& database, const std::string& report);

}  // namespace snakepit
