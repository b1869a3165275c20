#include "snakepit/server/process/cpu_usage.hpp"

#include <unistd.h>

#include "snakepit/server/process/proc_files.hpp"

namespace snakepit {

CpuUsage measure_cpu_usage(ProcessTree& tree, pid_t keeper, bool thorough) {
  if (thorough) tree.mark_stale();
  CpuUsage usage{.at = std::chrono::steady_clock::now()};
  const auto status_of = [](pid_t process, pid_t thread) {
    return proc::status_of(process, thread).value_or(proc::Status{});
  };
  const proc::Status keepers = status_of(keeper, keeper);
  usage.cpu_of_ended_children = keepers.cpu_of_ended_children;
  // The bot may be waiting for it. A keeper that is itself measuring always runs.
  usage.runnable = keepers.runnable && keeper != getpid();
  // A thread that loses its core inside a call such as wait() seems asleep, but has no wait
  // channel. The keeper, which does sleep, shows whether this kernel names them at all.
  const bool checks_sleepers = thorough && proc::has_wait_channel(keeper, keeper);
  for (const pid_t process : tree.descendants_of(keeper)) {
    usage.cpu += proc::cpu_time_of(process);
    for (const pid_t thread : proc::threads_of(process)) {
      const proc::Status status = status_of(process, thread);
      usage.runnable =
          usage.runnable || status.runnable ||
          (checks_sleepers && status.seems_asleep && !proc::has_wait_channel(process, thread));
      usage.waits[thread] = proc::core_wait_of(process, thread);
      if (thread == process) usage.cpu_of_ended_children += status.cpu_of_ended_children;
    }
  }
  usage.cpu += usage.cpu_of_ended_children;
  return usage;
}

}  // namespace snakepit
