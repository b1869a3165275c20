#include "snakepit/server/runtime/toml_text.hpp"

#include <regex>

#include <boost/algorithm/string/replace.hpp>
#include <fmt/format.h>

#include "snakepit/protocol/text/input_error.hpp"
#include "snakepit/protocol/text/text.hpp"

namespace snakepit {
namespace {

const char* toml_advice(std::string_view line) {
  if (line.find("“") != std::string_view::npos) return "; use straight quotes";
  if (line.find('\\') != std::string_view::npos)
    return "; put text with backslashes in 'single quotes'";
  if (trim(line) == "[languages]") return "; write [[languages]] above each language";
  if (trim(line) == "[players]") return "; write [[players]] above each player";
  if (!trim(line).starts_with('[') && line.find_first_of("\"'") == std::string_view::npos) {
    return "; a line is like key = \"text\" or key = 10";
  }
  return "";
}

// Text that is pasted from a web page or a word processor has spaces that only look like spaces.
std::string with_plain_spaces(std::string text) {
  for (const std::string_view odd :
       {"\u00A0", "\u2002", "\u2003", "\u2007", "\u2009", "\u202F", "\u3000", "\u200B", "\uFEFF"}) {
    const bool has_width = odd != "\u200B" && odd != "\uFEFF";
    boost::replace_all(text, odd, has_width ? " " : "");
  }
  return text;
}

// TOML's integers end at 2^63, and half of all seeds are larger.
std::string with_seed_in_quotes(std::string_view text) {
  static const std::regex large_seed(R"(^([ \t]*["']?seed["']?[ \t]*=[ \t]*)([0-9]{19,})\b)",
                                     std::regex::icase);
  constexpr std::size_t longest_seed_line = 200;
  std::string mended;
  for (const std::string_view line : split(text, '\n')) {
    mended += line.size() > longest_seed_line
                  ? std::string(line)
                  : std::regex_replace(std::string(line), large_seed, "$1\"$2\"");
    mended += '\n';
  }
  return mended;
}

// A file that is TOML as it stands is never mended.
toml::table parse_mending(std::string_view text) {
  try {
    return toml::parse(text);
  } catch (const toml::parse_error&) {
    return toml::parse(with_seed_in_quotes(with_plain_spaces(std::string(text))));
  }
}

// The parser recurses once for each part of a dotted key, without a limit.
void check_key_depth(const std::vector<std::string_view>& lines, const std::string& file,
                     const std::string& code) {
  for (std::size_t i = 0; i < lines.size(); ++i) {
    if (std::ranges::count(lines[i], '.') <= 256) continue;
    throw InputError(code, fmt::format("{}:{}: a line may have 256 dots at most", file, i + 1));
  }
}

}  // namespace

toml::table parse_toml(std::string_view text, const std::string& file, const std::string& code) {
  const std::vector<std::string_view> rows = split(text, '\n');
  check_key_depth(rows, file, code);
  try {
    return parse_mending(text);
  } catch (const toml::parse_error& error) {
    const std::size_t line = std::clamp<std::size_t>(error.source().begin.line, 1, rows.size());
    const bool encoding = error.description().find("utf-8") != std::string_view::npos;
    throw InputError(
        code, fmt::format("{}:{}: {}{}", file, line, printable(error.description()),
                          encoding ? "; save the file as UTF-8" : toml_advice(rows[line - 1])));
  }
}

}  // namespace snakepit
