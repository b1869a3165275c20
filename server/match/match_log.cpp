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
  Line added{lines_++, tick, prefix + shortened(line, bytes_each_ / 4) + '\n', prefix.size()};
  share.bytes += std::ssize(added.text);
  if (!share.end && share.bytes <= bytes_each_ / 2) return share.beginning.push_back(added);
  if (!share.end) {
    share.end.emplace();
    share.gap = {added.number, tick, prefix, prefix.size()};
  }
  share.end->push_back(std::move(added));
  for (; share.bytes > bytes_each_ && !share.end->empty(); share.end->pop_front()) {
    share.bytes -= std::ssize(share.end->front().text);
    ++share.lines_left_out;
  }
}

std::vector<MatchLog::Line> MatchLog::kept_lines(const Share& share) {
  std::vector<Line> lines = share.beginning;
  if (share.lines_left_out > 0) {
    lines.emplace_back(share.gap).text +=
        fmt::format("(lines left out: {}; see --bot-log-bytes)\n", share.lines_left_out);
  }
  if (share.end) lines.insert(lines.end(), share.end->begin(), share.end->end());
  return lines;
}

std::vector<LogLine> MatchLog::lines_of(int player) const {
  std::vector<LogLine> lines;
  for (const Line& line : kept_lines(shares_[player])) {
    lines.push_back(
        {line.tick, line.text.substr(line.label_bytes, line.text.size() - line.label_bytes - 1)});
  }
  return lines;
}

std::string MatchLog::text() const {
  std::vector<Line> lines;
  for (const Share& share : shares_)
    std::ranges::move(kept_lines(share), std::back_inserter(lines));
  std::ranges::sort(lines, {}, &Line::number);
  std::string whole;
  for (const Line& line : lines) whole += line.text;
  return whole;
}

}  // namespace snakepit
