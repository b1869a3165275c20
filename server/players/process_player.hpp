#pragma once

#include "snakepit/server/code/builds.hpp"
#include "snakepit/server/match/player.hpp"
#include "snakepit/server/players/bot_spec.hpp"
#include "snakepit/server/process/processes.hpp"

namespace snakepit {

// The seat of a program that speaks the protocol on stdio. Each match starts it afresh, so that no
// game depends on an earlier one.
std::shared_ptr<Player> make_process_player(std::string name, Program bot, Processes& processes);

// The same for a source, which is built first and plays in the sandbox. Its clock starts once it is
// built, and if it cannot be, it forfeits.
std::shared_ptr<Player> make_code_player(std::string name, const Code& code, Builds& builds,
                                         Processes& processes);

}  // namespace snakepit
