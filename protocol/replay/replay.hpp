#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "snakepit/protocol/game/result.hpp"
#include "snakepit/protocol/game/thinking.hpp"
#include "snakepit/protocol/messages/timing.hpp"

namespace snakepit {

// The newest that is read. A replay is written in the oldest that can hold its match.
inline constexpr int replay_version = 2;

// A letter for each Direction, then the same in lower case for a move that was late.
inline constexpr std::string_view move_letters = "URDLurdl";

struct Note {
  int tick = 0;
  Thinking thinking;
};

struct ReplayPlayer {
  std::string name;
  // The built-in planner that played, if it was one.
  std::string planner;
  // One for each tick of its game. A snake that outlives them forfeited, or was aborted.
  std::string moves;
  std::vector<Note> notes;
  std::string colour;
  // Tells apart planners of one name that play differently.
  int planner_revision = 1;
};

struct Spawn {
  int tick = 0;
  int board = 0;
  Food food;

  bool operator==(const Spawn&) const = default;
};

// A whole match. The rules, seed and moves decide it; spawns and results are there to check it by.
struct Replay {
  std::string match;
  Rules rules;
  Timing timing;
  Seed seed = 0;
  std::vector<ReplayPlayer> players;
  std::vector<Spawn> spawns;
  int ticks = 0;
  std::vector<PlayerResult> results;
};

// Adds the food that the latest tick, or the opening, put on the boards.
void append_spawns(std::vector<Spawn>& spawns, const Game& game);

std::string encode(const Replay& replay);
// Throws InputError.
Replay decode_replay(std::string_view text);

}  // namespace snakepit
