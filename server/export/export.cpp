#include "snakepit/server/export/export.hpp"

#include <boost/locale/encoding_utf.hpp>
#include <fmt/format.h>

#include "snakepit/protocol/replay/game_file.hpp"
#include "snakepit/protocol/text/input_error.hpp"
#include "snakepit/protocol/text/text.hpp"
#include "snakepit/server/export/gif_clip.hpp"
#include "snakepit/server/export/html_file.hpp"

namespace snakepit {
namespace {

constexpr std::array export_formats{
    ExportFormat{
        "html", "text/html; charset=utf-8",
        [](const Replay& replay, TickRange /*range*/) { return encode_html_file(replay); }},
    ExportFormat{"gif", "image/gif", encode_gif_clip},
    ExportFormat{"jsonl", "application/jsonl", [](const Replay& replay, TickRange /*range*/) {
                   return encode_game_file(replay);
                 }}};

// Letters and digits of any script, with a dash for all else.
std::string name_in_file_name(const std::string& name) {
  constexpr std::size_t longest = 16;
  std::u32string kept;
  for (const char32_t letter : boost::locale::conv::utf_to_utf<char32_t>(name)) {
    const bool is_letter = letter < 0x80 ? std::isalnum(static_cast<int>(letter)) != 0
                                         : (letter >= 0xC0 && letter < 0x600) ||
                                               (letter >= 0x620 && letter < 0x2000) ||
                                               (letter >= 0x3040 && letter < 0xD7A4);
    if (kept.size() < longest && (is_letter || (!kept.empty() && kept.back() != '-')))
      kept += is_letter ? letter : U'-';
  }
  if (kept.ends_with('-')) kept.pop_back();
  return kept.empty() ? "player" : boost::locale::conv::utf_to_utf<char>(kept);
}

}  // namespace

const ExportFormat& find_export_format(std::string_view name) {
  const auto* found = std::ranges::find(export_formats, lowercase(name), &ExportFormat::name);
  if (found != export_formats.end()) return *found;
  throw InputError("bad_request",
                   "a match can be exported as .html, .gif or .jsonl, not " + in_quotes(name));
}

std::string export_replay(Replay replay, const ExportFormat& format, TickRange range) {
  if ((range.from || range.to) && format.name != "gif")
    throw InputError("bad_request", "only a .gif takes a range of ticks");
  // A problem may quote what the bot printed, or a line of its source.
  for (PlayerResult& result : replay.results) result.problem.clear();
  return format.write(replay, range);
}

std::string file_stem_for(const std::vector<std::string>& players, std::string_view date) {
  constexpr std::size_t most_named = 3;
  std::vector<std::string> names;
  for (const std::string& name : players) {
    if (names.size() < most_named) names.push_back(name_in_file_name(name));
  }
  const std::size_t more = players.size() - names.size();
  return fmt::format("{}{}-{}", fmt::join(names, "-vs-"),
                     more > 0 ? fmt::format("-and-{}-more", more) : "", date);
}

}  // namespace snakepit
