#pragma once

#include "snakepit/server/match/match.hpp"
#include "snakepit/server/players/bot_queue.hpp"
#include "snakepit/server/runtime/http_client.hpp"

namespace snakepit {

// Adds a Battlesnake bot to a match. It is an HTTP server, which the referee calls.
void seat_battlesnake(MatchSetup& setup, std::string name, const WebAddress& address,
                      HttpClients& clients, std::unique_ptr<QueuePlace> place);

}  // namespace snakepit
