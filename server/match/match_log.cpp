#include "snakepit/server/match/match_log.hpp"

#include <fmt/format.h>

#include "snakepit/protocol/text/text.hpp"

namespace snakepit {

void MatchLog::add(int player, std::string_view name, int tick, std::string_view line) {
  long& left = bytes_left_[player];
  if (left < 0) return;
  const std::string prefix = fmt::format("[{}, tick {}] ", printable(name), tick);
  const std::string safe = printable(line);
  left -= std::ssize(prefix) + std::ssize(safe) + 1;
  text_ += prefix + (left < 0 ? "(the rest is left out; see --bot-log-bytes)" : safe) + '\n';
}

}  // namespace snakepit
