#pragma once

#include <span>
#include <string>
#include <vector>

#include "snakepit/protocol/game/game.hpp"
#include "snakepit/protocol/game/plan.hpp"
#include "snakepit/protocol/game/thinking.hpp"
#include "snakepit/protocol/messages/json.hpp"
#include "snakepit/protocol/messages/timing.hpp"

// What the server sends to spectators.
namespace snakepit {

// What anyone may know about a match from its start.
struct MatchHeader {
  std::string id;
  Rules rules;
  Timing timing;
  std::vector<std::string> players;
  // exhibition, guest, operator, tournament or ladder. Matches of the last two are rated.
  std::string kind = "guest";
  // The id of its tournament, if it has one.
  std::string tournament;
  // Its part of that tournament, such as "Final, game 2".
  std::string round;

  bool rated() const { return kind == "tournament" || kind == "ladder"; }
};

// What spectators see of a player beyond its snake.
struct SeatView {
  int late_moves = 0;
  // Null while it must stay hidden.
  const Thinking* thinking = nullptr;
  std::string_view colour;
};

OrderedJson as_json(const MatchHeader& header);

std::string encode_snapshot(const MatchHeader& header, const Game& game,
                            std::span<const SeatView> seats);
// What the latest tick changed.
std::string encode_frame(const MatchHeader& header, const Game& game,
                         std::span<const SeatView> seats);
std::string encode_plan(std::string_view match, int tick, int player, const Plan& plan);
// For a client that asked for a match without a seat of its own.
std::string encode_created(std::string_view match);
std::string encode_lobby(std::span<const MatchHeader* const> matches, std::size_t live);

}  // namespace snakepit
