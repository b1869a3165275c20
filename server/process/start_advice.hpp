#pragma once

#include <string>
#include <vector>

namespace snakepit {

// Why a command cannot run from the current folder as it is written, and the way out. Empty if
// nothing looks wrong. The system's own word for most of these is "No such file or directory".
std::string start_advice(const std::vector<std::string>& command);

}  // namespace snakepit
