#pragma once

#include "snakepit/server/tournament/definition.hpp"

namespace snakepit {

// Reads a tournament file's text. A mistake throws InputError, which begins "<file>:<line>: ".
Definition read_toml_definition(std::string_view text, const std::string& file,
                                const Limits& limits, DefinitionSource source);

}  // namespace snakepit
