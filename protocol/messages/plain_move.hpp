#pragma once

#include <optional>
#include <string_view>

#include "snakepit/protocol/messages/client_messages.hpp"

namespace snakepit {

// Reads the usual move without building a JSON tree, which is a large part of what a tick costs.
// It takes only `type`, `match`, `tick` and `move`, plainly written. For any other text, valid or
// not, it gives nothing and leaves the verdict to the parser.
std::optional<MoveMessage> read_plain_move(std::string_view text);

}  // namespace snakepit
