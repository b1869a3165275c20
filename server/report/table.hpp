#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace snakepit {

// Columns in a terminal, which some scripts fill two to a character.
int display_width(std::string_view text);

// Rows of text in aligned columns. The first row is the heading.
using Table = std::vector<std::vector<std::string>>;

// `alignment` has an l or an r for each column. Control characters are spelled out.
std::string format_table(Table rows, std::string_view alignment);

}  // namespace snakepit
