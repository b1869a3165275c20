#include "snakepit/server/code/outline.hpp"

#include <algorithm>
#include <cctype>

namespace snakepit {
namespace {

bool is_in_name(unsigned char letter) {
  return std::isalnum(letter) != 0 || letter == '_' || letter == '$' || letter >= 0x80;
}

std::size_t length_up_to(std::string_view text, std::size_t from, std::string_view end) {
  const auto found = text.find(end, from);
  return found == std::string_view::npos ? text.size() : found + end.size();
}

// A quote that is not closed ends with its line, so that one in a regular expression does no harm.
std::size_t length_of_quoted(std::string_view text) {
  std::size_t i = 1;
  while (i < text.size() && text[i] != text[0] && (text[i] != '\n' || text[0] == '`')) {
    i += text[i] == '\\' ? 2 : 1;
  }
  return std::min(i + 1, text.size());
}

std::size_t length_of_token(std::string_view text) {
  if (text.starts_with("//")) return length_up_to(text, 2, "\n");
  if (text.starts_with("/*")) return length_up_to(text, 2, "*/");
  if (text.starts_with(R"(""")")) return length_up_to(text, 3, R"(""")");
  if (text[0] == '"' || text[0] == '\'' || text[0] == '`') return length_of_quoted(text);
  return std::max(1L, std::ranges::find_if_not(text, is_in_name) - text.begin());
}

}  // namespace

std::vector<Token> outline_of(std::string_view source) {
  constexpr std::size_t most_tokens = 1'000'000;
  std::vector<Token> tokens;
  for (int depth = 0; !source.empty() && tokens.size() < most_tokens;) {
    const std::string_view text = source.substr(0, length_of_token(source));
    source.remove_prefix(text.size());
    if (text == "}" && depth > 0) --depth;
    const bool is_blank = std::isspace(static_cast<unsigned char>(text[0])) != 0 ||
                          text.starts_with("//") || text.starts_with("/*");
    if (!is_blank && depth < 2) tokens.push_back({text, depth});
    if (text == "{") ++depth;
  }
  return tokens;
}

}  // namespace snakepit
