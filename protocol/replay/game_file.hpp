#pragma once

#include "snakepit/protocol/replay/replay.hpp"

namespace snakepit {

// The match as Battlesnake's own engine writes a game: the game, each turn's request, and the
// winner, one on each line. Throws InputError for a race, which has more than one board.
std::string encode_game_file(const Replay& replay);

}  // namespace snakepit
