#pragma once

#include "snakepit/server/process/sandbox.hpp"

namespace snakepit {

// Leaves this process only the system calls that a bot or a build needs. Returns the descriptor on
// which it asks for each new thread or process. Throws HostError.
Descriptor filter_calls(const Sandbox& sandbox);

}  // namespace snakepit
