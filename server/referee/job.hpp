#pragma once

#include <span>

#include "snakepit/protocol/messages/json.hpp"
#include "snakepit/protocol/messages/timing.hpp"
#include "snakepit/protocol/replay/recorder.hpp"
#include "snakepit/server/match/short_game.hpp"
#include "snakepit/server/players/bot_spec.hpp"

namespace snakepit {

inline constexpr std::chrono::seconds default_grace{30};

// Who fills a seat.
struct Entry {
  std::string name;
  BotSpec bot;
  // How many moves a web or remote bot may be asked for at once.
  int parallel = 1;
};

// A match to be played, here or on a worker.
struct Job {
  Rules rules;
  Timing timing;
  Seed seed = 0;
  std::vector<Entry> seats;
  // As in MatchHeader.
  std::string kind = "guest";
  std::string tournament;
  std::string round;
  // How long a bot may take to start, if not as --start-ms says.
  std::optional<std::chrono::milliseconds> start_time;
  // A longer replay is not kept.
  std::size_t replay_bytes = Recorder::unlimited;
  // How long tick 0 is held for a first spectator.
  std::chrono::milliseconds audience_wait{0};
  // These first ticks keep no pace, so that the audience finds the game under way.
  int head_start = 0;
  std::optional<ShortGame> short_game;
  // A remote entrant forfeits once it has been away for `grace`. Of the time before this match,
  // only the last `expected_for` counts.
  std::chrono::milliseconds grace = default_grace;
  std::chrono::milliseconds expected_for{0};
  // On a worker, these two are as the arena says.
  std::string match;
  std::shared_ptr<const Limits> limits;
};

std::string new_match_id();

// As a stored tournament hold it. Reading throws InputError.
Json entry_json(const Entry& entry);
Entry load_entry(const Field& entry, const Rules& rules, const std::string& folder);

// Throws InputError.
std::vector<Entry> parse_entries(std::span<const std::string> bots, const Rules& rules,
                                 int parallel = 1);
Entry entry_for_client(const std::string& name, const std::string& resume_key);
Entry entry_for_version(const std::string& entrant, int version);
Entry entry_for_member(const std::string& name, const std::string& download,
                       const std::string& member, const std::string& folder);
bool any_remote(std::span<const Entry> entries);

}  // namespace snakepit
