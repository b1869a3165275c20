#pragma once

#include <optional>
#include <vector>

#include <sys/types.h>

#include "snakepit/server/runtime/clock.hpp"

// What /proc says of other processes. One that has gone gives nothing. These throw HostError if
// this machine is too short of descriptors to look.
namespace snakepit::proc {

struct Status {
  pid_t parent = 0;
  // It has a core, or waits for one, for the disk or for a lock in the kernel.
  bool runnable = false;
  // It shows as asleep, and we are allowed to ask where.
  bool seems_asleep = false;
  bool exiting = false;
  Duration cpu_of_ended_children{0};
};

std::vector<pid_t> processes();
std::vector<pid_t> threads_of(pid_t process);
std::optional<Status> status_of(pid_t process, pid_t thread);
// Whether the kernel names a place where the thread sleeps. Some kernels never do.
bool has_wait_channel(pid_t process, pid_t thread);
// Of all its threads, also those that have ended.
Duration cpu_time_of(pid_t process);
// How long a thread has waited for a core, up to when it last got one.
Duration core_wait_of(pid_t process, pid_t thread);
// What it has filled itself, in memory or swapped out, with its page tables.
long memory_kb_of(pid_t process);

// The number of the process or thread that was started last.
pid_t newest_task();
// How many processes the kernel has killed for want of memory.
long out_of_memory_kills();

}  // namespace snakepit::proc
