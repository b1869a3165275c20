#pragma once

#include <map>
#include <vector>

#include <sys/types.h>

#include "snakepit/server/runtime/clock.hpp"

namespace snakepit {

// Which process started which. Not every kernel lists a process's children, so this reads the
// parent of every process on the machine, once each.
class ProcessTree {
 public:
  // Throws HostError.
  std::vector<pid_t> descendants_of(pid_t ancestor);
  // A process that was half made during the last reading is found by the next.
  void mark_stale() { stale_at_ = {}; }

 private:
  void refresh();

  std::map<pid_t, pid_t> parents_;
  std::multimap<pid_t, pid_t> children_;
  pid_t newest_task_ = 0;
  TimePoint stale_at_;
};

}  // namespace snakepit
