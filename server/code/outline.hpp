#pragma once

#include <string_view>
#include <vector>

namespace snakepit {

struct Token {
  // A name, a quoted text with its quotes, or one other character. It points into the source.
  std::string_view text;
  // How many braces are open around it.
  int depth = 0;
};

// The tokens of the outer two levels of a file in C, C++, Java or JavaScript, without comments.
// That is enough to see what it declares. A very long file gives only its first million.
std::vector<Token> outline_of(std::string_view source);

}  // namespace snakepit
