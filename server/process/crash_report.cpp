#include "snakepit/server/process/crash_report.hpp"

#include <algorithm>
#include <array>
#include <optional>
#include <regex>

#include <fmt/format.h>

#include "snakepit/protocol/text/text.hpp"

namespace snakepit {
namespace {

// Java prints 1,024 frames of a stack that has overflowed.
constexpr std::size_t lines_kept = 1100;
// How far from an error its place is looked for.
constexpr long lines_searched = 40;

// What runtimes print after the line that says what went wrong.
bool is_trailer(std::string_view line) {
  constexpr std::array beginnings{" ",
                                  "\t",
                                  "}",
                                  "Node.js v",
                                  "Require stack:",
                                  "- ",
                                  "note: run with",
                                  "goroutine ",
                                  "main.",
                                  "exit status ",
                                  "error: compilation failed"};
  const auto begins = [&](auto beginning) { return line.starts_with(beginning); };
  const auto words = split(line, ' ');
  const bool counts_errors = words.size() == 2 && words[1].starts_with("error");
  return counts_errors || std::ranges::any_of(beginnings, begins);
}

// "bot.py, line 12", if the line points into the bot's own source.
std::optional<std::string> place_in(const std::string& line) {
  static const std::regex library(
      R"(/lib/python|-packages/|node_modules/|<frozen|at java\.|at jdk\.)");
  static const std::regex place(
      R"re(([^/\\"]+)", line (\d+)|([^\s/\\(:'"]+\.[A-Za-z]\w{0,4}):(?:line )?(\d+))re");
  std::smatch found;
  if (std::regex_search(line, library) || !std::regex_search(line, found, place)) return {};
  const int first = found[1].matched ? 1 : 3;
  return fmt::format("{}, line {}", found.str(first), found.str(first + 1));
}

template <typename Lines>
std::optional<std::string> first_place(Lines line, Lines end) {
  for (long looked = 0; line != end && looked < lines_searched; ++line, ++looked) {
    if (auto place = place_in(*line)) return place;
  }
  return std::nullopt;
}

}  // namespace

void CrashReport::add(std::string_view line) {
  if (trim(line).empty()) return;
  lines_.emplace_back(first_characters(line.substr(0, 1200), 300));
  if (lines_.size() > lines_kept) lines_.pop_front();
}

std::string CrashReport::last_words() const {
  if (lines_.empty()) return {};
  auto error = std::find_if_not(lines_.rbegin(), lines_.rend(), is_trailer);
  if (error == lines_.rend()) error = lines_.rbegin();
  // A compiler quotes the source below each error, and its first error is the one to mend.
  const auto compiler_error = std::ranges::find_if(lines_, [](const std::string& line) {
    return line.find(": error") != std::string::npos && place_in(line);
  });
  if (compiler_error != lines_.end()) return printable(trim(*compiler_error));
  const std::string words = printable(trim(*error));
  if (place_in(*error)) return words;
  // Most runtimes give the innermost place first, below the error. Python gives it last, above.
  auto place = first_place(error.base(), lines_.end());
  if (!place) place = first_place(error, lines_.rend());
  return place ? fmt::format("{}: {}", printable(*place), words) : words;
}

}  // namespace snakepit
