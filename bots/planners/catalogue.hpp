#pragma once

#include <string>

namespace snakepit {

// The table of planners as a JSON list: names, summaries, rules and options.
std::string planners_json();

}  // namespace snakepit
