#pragma once

#include <cstdint>
#include <string>
#include <string_view>

namespace snakepit {

// Windows has one for the names in a zip, and another for text.
enum class CodePage : std::uint8_t { ibm_437, windows_1252 };

// The bytes themselves if they are UTF-8, or else what they spell in the code page.
std::string utf8_or(CodePage page, std::string_view bytes);

}  // namespace snakepit
