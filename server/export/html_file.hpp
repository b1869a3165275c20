#pragma once

#include "snakepit/protocol/replay/replay.hpp"

namespace snakepit {

// One page that plays the match with no server. Throws InputError if the match is too long.
std::string encode_html_file(const Replay& replay);

}  // namespace snakepit
