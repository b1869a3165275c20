#pragma once

#include <optional>

#include "snakepit/protocol/messages/spectator_messages.hpp"
#include "snakepit/protocol/replay/replay.hpp"
#include "snakepit/server/match/seat_log.hpp"
#include "snakepit/server/runtime/effort.hpp"
#include "snakepit/server/runtime/host_error.hpp"

namespace snakepit {

// All that is left of a match when it is over. It is plain data, which any thread may read.
struct MatchRecord {
  MatchHeader header;
  std::chrono::system_clock::time_point started;
  int ticks = 0;
  Seed seed = 0;
  // These three have an entry for each seat.
  std::vector<PlayerResult> results;
  std::vector<Effort> efforts;
  std::vector<Merit> merits;
  // Empty if it was too long to keep.
  std::optional<Replay> replay;
  std::string log;
  // Planners have none.
  std::vector<SeatLog> seat_logs;
  bool aborted = false;
  // Why it was aborted, if that was this machine's doing.
  std::optional<HostError> host_trouble;
};

// What became of a record, which the players are told with the end of their match.
struct Verdict {
  bool not_stored = false;
  // Its seed must then stay secret.
  bool played_again = false;
};

}  // namespace snakepit
