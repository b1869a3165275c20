#pragma once

#include <map>
#include <span>
#include <string>
#include <string_view>

#include "snakepit/protocol/text/input_error.hpp"

namespace snakepit {

// Each is a flag of `serve`; limit_table() gives its name and meaning.
struct Limits {
  int max_board = 100;
  int guest_max_board = 40;
  int max_players = 256;
  int min_tick_ms = 1;
  int guest_min_tick_ms = 10;
  int max_tick_ms = 60'000;
  int max_message_bytes = 64 * 1024;
  int max_depth = 32;
  int max_queued_moves = 1024;
  int max_name = 32;
  int max_unsent_bytes = 1024 * 1024;
  int max_message_rate = 2000;
  int max_watched = 64;
  int max_connections = 20'000;
  int max_matches = 6000;
  int max_cells = 20'000'000;
  // 0 unless the host has set it.
  int max_tick_rate = 0;
  int max_lateness_ms = 20;
  int guest_connections = 4096;
  int guest_matches = 2048;
  int guest_cells = 4'000'000;
  int guest_planner_seconds = 60;
  int max_replay_bytes = 8 * 1024 * 1024;
  int max_replays_at_once = 8;
  int max_result_bytes = 256 * 1024 * 1024;
  int max_upload_bytes = 64 * 1024 * 1024;
  int max_tournament_bytes = 1024 * 1024;
  int max_entrants = 4096;
  int max_source_bytes = 16 * 1024 * 1024;
  int max_unpacked_bytes = 64 * 1024 * 1024;
  int max_source_files = 2000;
  int max_entrant_bytes = 128 * 1024 * 1024;
  int max_versions_an_hour = 30;
  int max_joins_an_hour = 120;
  int ladder_games = 60;
  int ladder_matches_at_once = 2;
  int keep_guest_matches = 1000;
  int keep_ladder_matches = 100'000;
  int bot_memory_mb = 2048;
  int bot_threads = 64;
  int bot_log_bytes = 64 * 1024;
  int build_seconds = 60;
  int build_memory_mb = 2048;
  int build_disk_mb = 256;
  int build_processes = 64;
  int builds_at_once = 2;
  int build_cache_mb = 1024;
  // 0 unless the host has set it.
  int start_ms = 0;
  int exit_ms = 2000;
  int idle_seconds = 60;
  int request_seconds = 10;
};

using Limit = int Limits::*;

struct LimitRow {
  Limit limit;
  std::string_view flag;
  std::string_view meaning;
  int least = 1;
};

std::span<const LimitRow> limit_table();

// Those that are not as usual, by their flags.
std::map<std::string, int> changed_limits(const Limits& limits);

// `<problem>: the limit is 40 (--guest-max-board)`, with the code `limit`.
InputError limit_passed(const Limits& limits, Limit limit, std::string_view problem);

// The same with the code `busy`, for a request that may well succeed later.
InputError server_busy(const Limits& limits, Limit limit, std::string_view problem);

// The same with the code `too_many`, for a caller who should slow down.
InputError too_many(const Limits& limits, Limit limit, std::string_view problem);

// Throws limit_passed if `value`, which `subject` names, is over the limit.
void check_at_most(const Limits& limits, Limit limit, long long value, std::string_view subject);

// Throws InputError unless `name`, from the field `field`, is short, visible text.
void check_name(const Limits& limits, std::string_view field, std::string_view name);

}  // namespace snakepit
