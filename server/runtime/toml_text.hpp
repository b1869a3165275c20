#pragma once

#include <string>
#include <string_view>

#include <toml++/toml.h>

namespace snakepit {

// Takes TOML as people type it. A mistake throws InputError with this code, which begins
// "<file>:<line>: ".
toml::table parse_toml(std::string_view text, const std::string& file, const std::string& code);

}  // namespace snakepit
