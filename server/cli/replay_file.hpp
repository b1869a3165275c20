#pragma once

#include "snakepit/protocol/replay/replay.hpp"

namespace snakepit {

// Throws InputError if it is no replay, and std::runtime_error if it breaks the rules.
Replay read_sound_replay(const std::string& file);

}  // namespace snakepit
