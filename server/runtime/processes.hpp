#pragma once

#include <functional>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "snakepit/server/runtime/event_loops.hpp"
#include "snakepit/server/runtime/limits.hpp"

namespace snakepit {

// A running program. Destroying this kills its whole process group.
class Process {
 public:
  // None of these is called after stop() or destruction, nor from inside a call to the process.
  struct Listener {
    // A line that is longer than a message may be comes in pieces.
    std::function<void(std::string_view)> on_output;
    std::function<void(std::string_view)> on_error_output;
    // After its last output. `how` is like "exited with code 1".
    std::function<void(const std::string& how)> on_exit;
  };

  virtual ~Process() = default;

  // Returns false if the program has left too much unread.
  virtual bool send_line(std::string_view line) = 0;
  // How long it has been ready to run but without a core, in all.
  virtual Duration time_queued() const = 0;
  // Whether it has written part of a line.
  virtual bool has_unfinished_line() const = 0;
  // Closes its input and gives it a moment to exit, even if this is destroyed.
  virtual void stop() = 0;
};

// Starts programs, and reaps them and whatever they start. Lives on the referee's thread.
class Processes {
 public:
  Processes(EventLoops& loops, const Limits& limits);
  ~Processes();

  // Throws std::system_error if the program cannot be started.
  std::shared_ptr<Process> start(const std::vector<std::string>& command, const std::string& folder,
                                 Process::Listener listener);
  bool any_running() const;

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace snakepit
