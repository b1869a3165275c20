#pragma once

#include "snakepit/server/export/export.hpp"

namespace snakepit {

// Ten pictures a second, in a loop. Throws InputError if the range is not within the match.
std::string encode_gif_clip(const Replay& replay, TickRange range);

}  // namespace snakepit
