#pragma once

#include "snakepit/server/process/process_tree.hpp"

namespace snakepit {

// What a bot has had of the processor so far, over all its threads and children.
struct CpuUsage {
  TimePoint at;
  Duration cpu{0};
  // How long each living thread has waited for a core.
  std::map<pid_t, Duration> waits;
  Duration cpu_of_ended_children{0};
  // Some thread has a core, or waits for this machine.
  bool runnable = false;
};

// Of everything that a keeper has started. Throws HostError.
CpuUsage measure_cpu_usage(ProcessTree& tree, pid_t keeper, bool thorough);

}  // namespace snakepit
