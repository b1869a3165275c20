#include "snakepit/protocol/text/text.hpp"

#include <algorithm>
#include <numeric>

#include <boost/locale/utf.hpp>
#include <fmt/format.h>

namespace snakepit {
namespace {

bool starts_character(char byte) {
  return (static_cast<unsigned char>(byte) & 0xC0U) != 0x80U;
}

bool is_printable(boost::locale::utf::code_point point) {
  const bool control = point < 0x20 || (point >= 0x7F && point < 0xA0);
  const bool breaks_or_reorders =
      (point >= 0x2028 && point <= 0x202E) || (point >= 0x2066 && point <= 0x2069);
  return boost::locale::utf::is_valid_codepoint(point) && !control && !breaks_or_reorders;
}

std::size_t edit_distance(std::string_view from, std::string_view to) {
  std::vector<std::size_t> row(to.size() + 1);
  std::iota(row.begin(), row.end(), 0);
  for (const char letter : from) {
    std::size_t diagonal = row[0]++;
    for (std::size_t i = 1; i < row.size(); ++i) {
      const std::size_t replace = diagonal + (letter == to[i - 1] ? 0 : 1);
      diagonal = row[i];
      row[i] = std::min({replace, row[i] + 1, row[i - 1] + 1});
    }
  }
  return row.back();
}

}  // namespace

std::string lowercase(std::string_view text) {
  std::string lower(text);
  for (char& letter : lower) {
    if (letter >= 'A' && letter <= 'Z') letter = static_cast<char>(letter - 'A' + 'a');
  }
  return lower;
}

std::string_view trim(std::string_view text) {
  constexpr std::string_view blanks = " \t\r\n";
  const auto first = text.find_first_not_of(blanks);
  if (first == std::string_view::npos) return {};
  return text.substr(first, text.find_last_not_of(blanks) - first + 1);
}

std::vector<std::string_view> split(std::string_view text, char separator) {
  std::vector<std::string_view> parts;
  for (auto end = text.find(separator); end != std::string_view::npos; end = text.find(separator)) {
    parts.push_back(text.substr(0, end));
    text.remove_prefix(end + 1);
  }
  parts.push_back(text);
  return parts;
}

std::size_t count_characters(std::string_view text) {
  return std::ranges::count_if(text, starts_character);
}

std::string_view first_characters(std::string_view text, std::size_t count) {
  for (std::size_t i = 0; i < text.size(); ++i) {
    if (starts_character(text[i]) && count-- == 0) return text.substr(0, i);
  }
  return text;
}

std::string printable(std::string_view text) {
  std::string safe;
  const char* next = text.data();
  const char* end = next + text.size();
  while (next != end) {
    const char* start = next;
    if (is_printable(boost::locale::utf::utf_traits<char>::decode(next, end))) {
      safe.append(start, next);
    } else {
      safe += fmt::format("\\x{:02x}", static_cast<unsigned char>(*start));
      next = start + 1;
    }
  }
  return safe;
}

std::string plain_colour(std::string_view text) {
  std::string hex = lowercase(trim(text));
  if (!hex.starts_with('#') || hex.find_first_not_of("0123456789abcdef", 1) != std::string::npos)
    return {};
  if (hex.size() == 4) return {'#', hex[1], hex[1], hex[2], hex[2], hex[3], hex[3]};
  return hex.size() == 7 ? hex : "";
}

std::string percent_encoded(std::string_view text) {
  std::string encoded;
  for (const unsigned char byte : text) {
    encoded += std::isalnum(byte) != 0 || byte == '-' ? std::string(1, static_cast<char>(byte))
                                                      : fmt::format("%{:02X}", byte);
  }
  return encoded;
}

std::string in_quotes(std::string_view text) {
  const std::string_view shown = first_characters(text.substr(0, 400), 80);
  return fmt::format("\"{}{}\"", printable(shown), shown.size() < text.size() ? "..." : "");
}

std::string unknown_word(std::string_view kind, std::string_view word,
                         const std::vector<std::string_view>& choices) {
  const std::string typed = lowercase(word.substr(0, 64));
  const auto distance = [&](std::string_view choice) { return edit_distance(typed, choice); };
  const auto closest = std::ranges::min_element(choices, {}, distance);
  const std::string problem = fmt::format("unknown {} {}", kind, in_quotes(word));
  if (closest == choices.end()) return problem + "; there are none";
  if (distance(*closest) <= std::max<std::size_t>(1, (closest->size() + 2) / 3)) {
    return fmt::format("{}; did you mean \"{}\"?", problem, *closest);
  }
  return fmt::format("{}; choose from {}", problem, fmt::join(choices, ", "));
}

}  // namespace snakepit
