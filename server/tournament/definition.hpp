#pragma once

#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "snakepit/protocol/messages/json.hpp"
#include "snakepit/server/referee/job.hpp"
#include "snakepit/server/runtime/limits.hpp"

namespace snakepit {

// What amendments have made of a tournament's players. Each keeps its place for good, and late
// entrants come after those who were there at the start.
struct Roster {
  static constexpr int withdrawn = -1;

  int founders = 0;
  int amendments = 0;
  // For each player, the amendment that last entered it. That is 0 for an unchanged founder.
  std::vector<int> entered_by;
};

// A tournament as its host describes it, checked and with every default filled in.
struct Definition {
  std::string name;
  Rules rules;
  Timing timing;
  std::string format;
  // In all for a series; else for each pairing.
  int games = 0;
  // For swiss.
  int rounds = 0;
  std::optional<Seed> seed;
  std::chrono::seconds grace = default_grace;
  std::optional<std::chrono::milliseconds> start_time;
  std::vector<Entry> players;
  // Where exec: bots run, and code: bots lie.
  std::string folder;
  // Empty until it is amended.
  std::optional<Roster> roster;

  int founders() const { return roster ? roster->founders : static_cast<int>(players.size()); }
  bool plays(int player) const {
    return !roster || roster->entered_by[player] != Roster::withdrawn;
  }
  // Those who have not withdrawn.
  std::vector<Entry> current_players() const;
};

// Stored series were dealt into battles of 8, and must keep their schedules.
inline int most_in_a_heat(const Rules& rules) {
  return rules.ruleset->shared_board ? std::min(8, most_players(rules)) : most_players(rules);
}

struct DefinitionSource {
  // Without a folder the definition came over the network, and may start no process.
  std::optional<std::string> folder;
  // Gives "cup.toml:12: " for a key such as `players[2].bot`.
  std::function<std::string(const std::string& key)> locate;
  // Further checks on each bot.
  std::function<void(const BotSpec&)> check_bot;
};

// Throws InputError, for an unknown key too.
Definition read_definition(const Json& json, const Limits& limits, const DefinitionSource& source);

// Two definitions are the same tournament if these are equal. load_definition reads it back.
std::string stored_form(const Definition& definition);
Definition load_definition(const std::string& stored);

// A tournament's name. Throws InputError.
std::string read_title(const Field& name);

// From `start_ms`. Throws InputError.
std::optional<std::chrono::milliseconds> read_start_time(const Field& start_ms);

// A BOT as text, or an object with `bot`, `name` and `parallel`. Throws InputError.
Entry read_entry(const Field& player, const Rules& rules, const Limits& limits,
                 const DefinitionSource& source);

}  // namespace snakepit
