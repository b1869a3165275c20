#pragma once

#include <string>
#include <string_view>

namespace snakepit {

// The text of a file as an editor may have saved it: UTF-8 or UTF-16, with a byte-order mark or
// without, and with any line ends. Gives UTF-8 with \n. Throws InputError for broken UTF-16.
std::string as_plain_utf8(std::string_view bytes);

// With U+FFFD in place of each byte that is not part of a character.
std::string as_valid_utf8(std::string_view bytes);

}  // namespace snakepit
