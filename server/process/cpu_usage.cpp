#include "snakepit/server/process/cpu_usage.hpp"

#include "snakepit/server/process/proc_files.hpp"

namespace snakepit {

CpuUsage measure_cpu_usage(ProcessTree& tree, pid_t keeper, bool thorough) {
  if (thorough) tree.mark_stale();
  CpuUsage usage{.at = std::chrono::steady_clock::now()};
  const auto status_of = [](pid_t process, pid_t thread) {
    return proc::status_of(process, thread).value_or(proc::Status{});
  };
  usage.cpu_of_ended_children = status_of(keeper, keeper).cpu_of_ended_children;
  for (const pid_t process : tree.descendants_of(keeper)) {
    usage.cpu += proc::cpu_time_of(process);
    for (const pid_t thread : proc::threads_of(process)) {
      const proc::Status status = status_of(process, thread);
      usage.runnable = usage.runnable || status.runnable;
      if (thorough && !proc::has_sleeping_place(process, thread)) usage.may_be_runnable = true;
      usage.waits[thread] = proc::core_wait_of(process, thread);
      if (thread == process) usage.cpu_of_ended_children += status.cpu_of_ended_children;
    }
  }
  usage.cpu += usage.cpu_of_ended_children;
  return usage;
}

}  // namespace snakepit
