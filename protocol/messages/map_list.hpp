#pragma once

#include <string>
#include <vector>

#include "snakepit/protocol/game/rules.hpp"

namespace snakepit {

// A map's picture. For one that changes, a sample of how it may look.
std::vector<std::string> preview_of(const BuiltInMap& map);

std::vector<std::string_view> rulesets_of(const BuiltInMap& map);

// The name, summary, rulesets and preview of each built-in map.
std::string maps_json();

}  // namespace snakepit
