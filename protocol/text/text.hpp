#pragma once

#include <charconv>
#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace snakepit {

std::string lowercase(std::string_view text);
std::string_view trim(std::string_view text);
std::vector<std::string_view> split(std::string_view text, char separator);

// The number that the whole of `text` spells, if it fits.
template <typename Number>
std::optional<Number> parse_number(std::string_view text) {
  Number value{};
  const char* end = text.data() + text.size();
  const auto [stop, error] = std::from_chars(text.data(), end, value);
  return error == std::errc{} && stop == end ? std::optional{value} : std::nullopt;
}

// Characters are Unicode code points in UTF-8.
std::size_t count_characters(std::string_view text);
std::string_view first_characters(std::string_view text, std::size_t count);

// Spells control characters and broken UTF-8 as \xNN, so that the text cannot drive a terminal or
// forge a log line.
std::string printable(std::string_view text);

// #rrggbb in lower case, from that or from #rgb. Empty for anything else.
std::string plain_colour(std::string_view text);

// All but letters, digits and dashes as %XX, for a part of an address or a header.
std::string percent_encoded(std::string_view text);

// A user's word for a message: printable, shortened and in quotes.
std::string in_quotes(std::string_view text);

// `unknown bot "hamiltn"; did you mean "hamilton"?`, or the choices when none is close.
std::string unknown_word(std::string_view kind, std::string_view word,
                         const std::vector<std::string_view>& choices);

}  // namespace snakepit
