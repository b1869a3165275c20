#pragma once

#include <functional>
#include <optional>
#include <string>
#include <string_view>

#include "snakepit/protocol/game/board.hpp"
#include "snakepit/protocol/messages/json.hpp"

namespace snakepit {

// A `turn`, as a bot has read it.
struct ReceivedTurn {
  std::string match;
  Board board;
  // One of the board's snakes.
  int you = 0;
  std::optional<int> deadline_ms;
};

// Null for a match that has not started.
using RulesOfMatch = std::function<const Rules*(const std::string& match)>;

// Throws InputError.
ReceivedTurn read_turn(const Field& turn, const RulesOfMatch& rules_of);

// The same in a fraction of the time, with a parser that cannot say what is wrong. For any text
// but a sound turn it gives nothing, and leaves the verdict to read_turn().
std::optional<ReceivedTurn> read_turn_quickly(std::string_view text, const RulesOfMatch& rules_of);

}  // namespace snakepit
