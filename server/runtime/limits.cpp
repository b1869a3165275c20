#include "snakepit/server/runtime/limits.hpp"

#include <algorithm>
#include <array>
#include <utility>

#include <fmt/format.h>

#include "snakepit/protocol/text/text.hpp"

namespace snakepit {

std::span<const LimitRow> limit_table() {
  static constexpr auto table = std::to_array<LimitRow>({
      {&Limits::max_board, "max-board", "Longest side of a board, up to 100"},
      {&Limits::guest_max_board, "guest-max-board", "Longest side of a guest's board"},
      {&Limits::max_players, "max-players", "Players in a match, up to what its rules allow"},
      {&Limits::min_tick_ms, "min-tick-ms", "Shortest tick"},
      {&Limits::guest_min_tick_ms, "guest-min-tick-ms", "Shortest tick that a guest may ask for"},
      {&Limits::max_tick_ms, "max-tick-ms", "Longest tick"},
      {&Limits::max_message_bytes, "max-message-bytes", "Size of a message from a client"},
      {&Limits::max_depth, "max-depth", "Nesting of a client's JSON"},
      {&Limits::max_queued_moves, "max-queued-moves", "Moves that a player may queue"},
      {&Limits::max_name, "max-name", "Characters in a name"},
      {&Limits::max_unsent_bytes, "max-unsent-bytes", "Data waiting for one connection"},
      {&Limits::max_message_rate, "max-message-rate",
       "Messages a second from one connection, besides one for each turn"},
      {&Limits::max_watched, "max-watched", "Matches that one connection watches"},
      {&Limits::max_connections, "max-connections", "Connections in all"},
      {&Limits::max_matches, "max-matches", "Live matches in all"},
      {&Limits::max_cells, "max-cells", "Board cells times players, over all live matches"},
      {&Limits::max_tick_rate, "max-tick-rate",
       "Ticks a second, over all matches at fixed pace [as many as the referee has room for]"},
      {&Limits::max_lateness_ms, "max-lateness-ms",
       "How late most ticks may be before new matches are refused"},
      {&Limits::guest_connections, "guest-connections", "Connections from one address"},
      {&Limits::guest_matches, "guest-matches", "Live matches of the guests at one address"},
      {&Limits::guest_cells, "guest-cells", "Board cells times players in those matches"},
      {&Limits::guest_planner_seconds, "guest-planner-seconds",
       "Planner CPU seconds a minute for the guests at one address"},
      {&Limits::max_replay_bytes, "max-replay-bytes",
       "Size of an uploaded replay, or of a guest match's"},
      {&Limits::max_replays_at_once, "max-replays-at-once", "Replays being turned into frames"},
      {&Limits::max_result_bytes, "max-result-bytes",
       "Size of a match's replay and logs from a worker"},
      {&Limits::max_upload_bytes, "max-upload-bytes",
       "Large request bodies being received, in all"},
      {&Limits::max_tournament_bytes, "max-tournament-bytes", "Size of a tournament's definition"},
      {&Limits::max_entrants, "max-entrants", "Players in a tournament, and entrants who join"},
      {&Limits::max_source_bytes, "max-source-bytes", "Size of a bot's file or archive"},
      {&Limits::max_unpacked_bytes, "max-unpacked-bytes", "Size of a bot's files, unpacked"},
      {&Limits::max_source_files, "max-source-files", "Files of one bot"},
      {&Limits::max_entrant_bytes, "max-entrant-bytes",
       "Space for all the versions of one entrant"},
      {&Limits::max_versions_an_hour, "max-versions-an-hour", "Versions that one entrant hands in"},
      {&Limits::max_joins_an_hour, "max-joins-an-hour",
       "Tries to join by invitation from one address"},
      {&Limits::ladder_games, "ladder-games",
       "Games after which a handed-in version's rating is left as it is"},
      {&Limits::ladder_matches_at_once, "ladder-matches-at-once",
       "Matches of handed-in bots on one ladder"},
      {&Limits::keep_guest_matches, "keep-guest-matches", "Guests' matches that stay stored"},
      {&Limits::keep_ladder_matches, "keep-ladder-matches", "Ladder matches that stay stored"},
      {&Limits::bot_memory_mb, "bot-memory-mb",
       "Memory of a code: bot, or of each process of an exec: bot, in MiB"},
      {&Limits::bot_threads, "bot-threads", "Threads of a code: bot"},
      {&Limits::bot_log_bytes, "bot-log-bytes", "One bot's share of a match's log"},
      {&Limits::build_seconds, "build-seconds", "Time to build a bot"},
      {&Limits::build_memory_mb, "build-memory-mb", "Memory of a build, in MiB"},
      {&Limits::build_disk_mb, "build-disk-mb", "Disk space of a build with its source, in MiB"},
      {&Limits::build_processes, "build-processes", "Processes and threads of a build"},
      {&Limits::builds_at_once, "builds-at-once", "Builds that run at the same time"},
      {&Limits::build_cache_mb, "build-cache-mb", "Disk space for built bots, in MiB"},
      {&Limits::start_ms, "start-ms",
       "Time for a bot to start and make its first move [5000, or the tick if that is longer]"},
      {&Limits::exit_ms, "exit-ms", "Time for a bot to exit after its match", 0},
      {&Limits::idle_seconds, "idle-seconds",
       "Time that a WebSocket may ignore pings, or take no data"},
      {&Limits::request_seconds, "request-seconds",
       "Time to send an HTTP request, or to take its response"},
  });
  return table;
}

std::map<std::string, int> changed_limits(const Limits& limits) {
  std::map<std::string, int> changed;
  for (const LimitRow& row : limit_table()) {
    if (limits.*row.limit != Limits{}.*row.limit) changed.emplace(row.flag, limits.*row.limit);
  }
  return changed;
}

InputError limit_passed(const Limits& limits, Limit limit, std::string_view problem) {
  const auto row = std::ranges::find(limit_table(), limit, &LimitRow::limit);
  return {"limit", fmt::format("{}: the limit is {} (--{})", problem, limits.*limit, row->flag)};
}

InputError server_busy(const Limits& limits, Limit limit, std::string_view problem) {
  return {"busy", limit_passed(limits, limit, problem).what()};
}

InputError too_many(const Limits& limits, Limit limit, std::string_view problem) {
  return {"too_many", limit_passed(limits, limit, problem).what()};
}

void check_at_most(const Limits& limits, Limit limit, long long value, std::string_view subject) {
  if (value > limits.*limit) {
    throw limit_passed(limits, limit, fmt::format("{} would be {}", subject, value));
  }
}

void check_name(const Limits& limits, std::string_view field, std::string_view name) {
  if (const auto length = count_characters(name); std::cmp_greater(length, limits.max_name)) {
    throw limit_passed(limits, &Limits::max_name,
                       fmt::format("\"{}\" has {} characters", field, length));
  }
  if (trim(name).empty() || printable(name) != name) {
    throw InputError("bad_name",
                     fmt::format("\"{}\" must be visible text without control characters, not {}",
                                 field, in_quotes(name)));
  }
}

}  // namespace snakepit
