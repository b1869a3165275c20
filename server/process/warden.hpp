#pragma once

#include <vector>

#include "snakepit/server/process/process_tree.hpp"
#include "snakepit/server/process/sandbox.hpp"

namespace snakepit {

// The part of the sandbox that lives in the keeper. It bounds threads, processes and memory in all,
// and a build's time and disk, for which the kernel has no limit that needs no privilege.
class Warden {
 public:
  static constexpr std::chrono::milliseconds patrol_interval{50};

  // `requests` is what confine() gave the program.
  Warden(const Sandbox& sandbox, pid_t program, Descriptor requests);

  // Can be read when the program asks for a thread or process.
  int requests() const { return requests_.get(); }
  void answer_request(short poll_events);

  // Throws BotFault for a limit that it has passed, or HostError. Looks once in each interval.
  void patrol();
  void check_disk() const;

 private:
  std::vector<pid_t> processes();
  bool bind_to_core(pid_t thread) const;
  bool is_out_of_time(Duration since_last_patrol);

  const Sandbox& sandbox_;
  pid_t program_;
  Descriptor requests_;
  ProcessTree tree_;
  TimePoint started_ = std::chrono::steady_clock::now();
  TimePoint last_patrol_ = started_;
  Duration asleep_{0};
};

}  // namespace snakepit
