#pragma once

#include "snakepit/server/match/player.hpp"
#include "snakepit/server/runtime/http_client.hpp"

namespace snakepit {

// The seat of a Battlesnake bot, which is an HTTP server that the referee calls.
std::shared_ptr<Player> make_battlesnake_player(std::string name, const WebAddress& address,
                                                HttpClients& clients);

}  // namespace snakepit
