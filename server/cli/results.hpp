#pragma once

#include <string>
#include <vector>

#include "snakepit/protocol/game/result.hpp"

namespace snakepit {

// A match's results as a table, the best first.
std::string format_results(std::vector<PlayerResult> results);
// A line for each bot with which something went wrong.
std::string format_problems(const std::vector<PlayerResult>& results);

}  // namespace snakepit
