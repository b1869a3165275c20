#pragma once

#include "snakepit/server/match/player.hpp"
#include "snakepit/server/players/bot_spec.hpp"
#include "snakepit/server/process/processes.hpp"

namespace snakepit {

// The seat of a program that speaks the protocol on stdio. Each match starts it afresh, so that no
// game depends on an earlier one.
std::shared_ptr<Player> make_process_player(std::string name, Program bot, Processes& processes);

}  // namespace snakepit
