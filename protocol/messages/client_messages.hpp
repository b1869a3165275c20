#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

#include "snakepit/protocol/game/rules.hpp"
#include "snakepit/protocol/game/thinking.hpp"
#include "snakepit/protocol/messages/json.hpp"
#include "snakepit/protocol/messages/timing.hpp"

// What bots, people and spectators send. An empty string is a field that was left out.
namespace snakepit {

inline constexpr int protocol_version = 1;

// A longer note or path is cut, so that the move it came with still counts.
inline constexpr std::size_t max_note_characters = 256;
inline constexpr std::size_t max_path_cells = 1024;

struct HelloMessage {
  std::string name;
  std::string token;
  std::string resume;
};

struct PlayMessage {
  Rules rules;
  Timing timing;
  std::optional<Seed> seed;
  std::vector<std::string> opponents;
  std::string room;
  std::optional<int> seats;
};

struct MoveMessage {
  std::string match;
  std::optional<int> tick;
  Direction move = Direction::up;
  std::vector<Direction> then;
  Thinking thinking;
};

struct LeaveMessage {
  std::string match;
};

struct LadderMessage {
  const Ruleset* ruleset = nullptr;
};

struct WatchMessage {
  std::string match;
  bool plans = false;
  std::optional<int> max_fps;
};

struct UnwatchMessage {
  std::string match;
};

struct BrowseMessage {};

using ClientMessage = std::variant<HelloMessage, PlayMessage, MoveMessage, LeaveMessage,
                                   LadderMessage, WatchMessage, UnwatchMessage, BrowseMessage>;

// These throw InputError, naming the field at fault.
ClientMessage decode_client_message(std::string_view text, int max_depth = default_max_depth);
PlayMessage read_play(const Field& play);
MoveMessage read_move(const Field& move);

std::string encode(const HelloMessage& hello);
std::string encode(const PlayMessage& play);
std::string encode(const MoveMessage& move);
std::string encode(const LadderMessage& ladder);

}  // namespace snakepit
