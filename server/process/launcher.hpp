#pragma once

#include <mutex>
#include <span>

#include "snakepit/server/process/keeper.hpp"

namespace snakepit {

// Makes keepers. Forking the arena would stall its matches while its pages are copied, so one more
// small process does the forking. It is this binary again, started when it is first needed.
class Launcher {
 public:
  explicit Launcher(int memory_mb) : memory_mb_(memory_mb) {}

  // Gives the arena's ends of the new bot's streams. It may block. Throws HostError.
  Streams launch(const Program& program);

 private:
  int memory_mb_;
  std::mutex mutex_;
  Descriptor requests_;
};

// For main(). If the arguments are those of that process, does its work and returns true.
bool run_if_launcher(std::span<char*> arguments);

}  // namespace snakepit
