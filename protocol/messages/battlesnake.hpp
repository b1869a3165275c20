#pragma once

#include <chrono>
#include <optional>
#include <span>
#include <string>

#include "snakepit/protocol/game/board.hpp"
#include "snakepit/protocol/messages/client_messages.hpp"

// The JSON of the HTTP API that Battlesnake bots speak. Its y grows upward.
namespace snakepit {

// What that API tells about a player beyond its snake.
struct BattlesnakeSeat {
  std::string_view name;
  std::string_view colour;
  std::string_view shout;
  std::chrono::milliseconds latency{0};
  std::string_view head{};
  std::string_view tail{};
  // To show a snake that has crashed after its fatal move, which the board has taken back.
  std::optional<Direction> last_move{};
};

// The body of /start, /move and /end. `seats` has an entry for each snake of the board.
std::string encode_battlesnake_game(std::string_view match, const Board& board, int you,
                                    std::chrono::milliseconds timeout,
                                    std::span<const BattlesnakeSeat> seats);

// The reply to /move. Throws InputError.
MoveMessage decode_battlesnake_move(std::string_view reply);
// From the reply to GET /, as #rrggbb. Empty if it has none that is valid.
std::string decode_battlesnake_colour(std::string_view reply);
// From the same reply, the name of its `head` or `tail`. Empty if it has none.
std::string decode_battlesnake_style(std::string_view reply, std::string_view part);

}  // namespace snakepit
