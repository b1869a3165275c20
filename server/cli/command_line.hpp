#pragma once

namespace snakepit {

// Parses the arguments and runs the subcommand that they name. Returns the exit code.
int run_command_line(int count, const char* const* arguments);

}  // namespace snakepit
