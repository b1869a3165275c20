#include "snakepit/server/match/match_log.hpp"

#include <algorithm>

#include <fmt/format.h>

#include "snakepit/protocol/text/text.hpp"

namespace snakepit {
namespace {

// So that one long line cannot push out all the others.
std::string shortened(std::string_view line, std::size_t bytes) {
  std::string safe = printable(line);
  if (safe.size() <= bytes) return safe;
  // The cuts may fall inside a character.
  return printable(safe.substr(0, bytes / 2) + " ... " + safe.substr(safe.size() - bytes / 2));
}

}  // namespace

void MatchLog::add(int player, std::string_view name, int tick, std::string_view line) {
  Share& share = shares_[player];
  const std::string prefix = fmt::format("[{}, tick {}] ", printable(name), tick);
  Line added{lines_++, prefix + shortened(line, bytes_each_ / 4) + '\n'};
  share.bytes += std::ssize(added.text);
  if (!share.end && share.bytes <= bytes_each_ / 2) return share.beginning.push_back(added);
  if (!share.end) {
    share.end.emplace();
    share.gap = {added.number, prefix};
  }
  share.end->push_back(std::move(added));
  for (; share.bytes > bytes_each_ && !share.end->empty(); share.end->pop_front()) {
    share.bytes -= std::ssize(share.end->front().text);
    ++share.lines_left_out;
  }
}

std::string MatchLog::text() const {
  std::vector<Line> lines;
  for (const Share& share : shares_) {
    lines.insert(lines.end(), share.beginning.begin(), share.beginning.end());
    if (share.end) lines.insert(lines.end(), share.end->begin(), share.end->end());
    if (share.lines_left_out == 0) continue;
    lines.push_back({share.gap.number, fmt::format("{}(lines left out: {}; see --bot-log-bytes)\n",
                                                   share.gap.text, share.lines_left_out)});
  }
  std::ranges::sort(lines, {}, &Line::number);
  std::string whole;
  for (const Line& line : lines) whole += line.text;
  return whole;
}

}  // namespace snakepit
