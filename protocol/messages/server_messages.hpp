#pragma once

#include <chrono>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "snakepit/protocol/game/result.hpp"
#include "snakepit/protocol/messages/json.hpp"
#include "snakepit/protocol/messages/timing.hpp"

// What the server sends to players.
namespace snakepit {

struct WelcomeMessage {
  std::string name;
  std::string resume;
};

// To everyone in a room, whenever someone comes or goes.
struct WaitingMessage {
  std::string room;
  int seats = 0;
  std::vector<std::string> players;
};

struct StartMessage {
  std::string match;
  int you = 0;
  Timing timing;
  Rules rules;
  std::vector<std::string> players;
};

enum class MoveSource : std::uint8_t { sent, queued, by_default };

struct LastMove {
  Direction move = Direction::up;
  MoveSource source = MoveSource::sent;
  std::chrono::microseconds latency{0};
};

// A view of a match, good only during the call that it is passed to.
struct TurnMessage {
  std::string_view match;
  const Board& board;
  int you = 0;
  std::chrono::milliseconds deadline{0};
  std::optional<LastMove> last;
};

struct OutMessage {
  std::string match;
  int tick = 0;
  EndReason reason = EndReason::aborted;
  int score = 0;
};

struct EndMessage {
  std::string match;
  Seed seed = 0;
  std::vector<PlayerResult> results;
};

struct ErrorMessage {
  std::string code;
  std::string message;
};

std::string encode(const WelcomeMessage& welcome);
std::string encode(const WaitingMessage& waiting);
std::string encode(const StartMessage& start);
std::string encode(const TurnMessage& turn);
std::string encode(const OutMessage& out);
std::string encode(const EndMessage& end);
std::string encode(const ErrorMessage& error);

// For the bot's side. These throw InputError.
Board read_turn_board(const Field& turn, const Rules& rules);
EndMessage read_end(const Field& end);

}  // namespace snakepit
