#pragma once

#include <string>
#include <vector>

#include <sys/types.h>

namespace snakepit {

// The caller owns the three descriptors, which are its ends of the program's standard streams.
struct Spawned {
  pid_t pid = 0;
  int input = -1;
  int output = -1;
  int errors = -1;
};

// Starts a program in a process group of its own, with a memory limit, with no other descriptors,
// and with only the environment variables that programs need to run. It is killed if this thread
// ends. Throws std::system_error.
Spawned spawn(const std::vector<std::string>& command, const std::string& folder, int memory_mb);

}  // namespace snakepit
