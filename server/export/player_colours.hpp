#pragma once

#include "snakepit/protocol/replay/replay.hpp"
#include "snakepit/server/export/canvas.hpp"

namespace snakepit {

// The same that the page gives them, in web-client/src/base/colours.ts.
std::vector<Colour> player_colours(const Replay& replay);

}  // namespace snakepit
