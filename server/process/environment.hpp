#pragma once

#include <string>
#include <vector>

namespace snakepit {

// A bot's variables, as NAME=value: those of ours that programs need, and none that may be secret.
// Runtimes that would size themselves by the host are told of the memory limit.
std::vector<std::string> bot_environment(int memory_mb);

// The same for the sandbox, with none of ours.
std::vector<std::string> sandbox_environment(int memory_mb);

// Variables or arguments as exec wants them.
std::vector<char*> as_pointers(std::vector<std::string>& words);

}  // namespace snakepit
