#pragma once

#include <functional>
#include <memory>
#include <string>
#include <string_view>

#include "snakepit/server/process/keeper.hpp"
#include "snakepit/server/runtime/event_loops.hpp"
#include "snakepit/server/runtime/host_error.hpp"
#include "snakepit/server/runtime/limits.hpp"
#include "snakepit/server/runtime/thread_pool.hpp"

namespace snakepit {

// A running program. Destroying this kills it, and all that it has started.
class Process {
 public:
  using OnLine = std::function<void(std::string_view)>;

  // None of these is called after destruction or stop(), nor from inside a call to the process.
  struct Listener {
    Task on_start;
    // A line that is longer than a message may be comes in pieces.
    OnLine on_output;
    OnLine on_error_output;
    // After its last output. `how` is like "exited with code 1". `advice` is what looks wrong with
    // its command, if anything.
    std::function<void(const std::string& how, const std::string& advice)> on_end;
    std::function<void(const HostError&)> on_host_trouble;
  };

  virtual ~Process() = default;

  // The rest is for a process that has started.

  // Returns false if the program has left too much unread.
  virtual bool send_line(std::string_view line) = 0;
  // As for CpuMeter.
  virtual void begin_turn(Duration allowed) = 0;
  virtual Duration overtime() = 0;
  // A program in the sandbox is paused from now until its next turn.
  virtual void end_turn() = 0;
  // What it has written to stdout since its last newline.
  virtual std::string_view unfinished_line() const = 0;
  // Passes on what it has written to stderr so far, from inside this call.
  virtual void flush_errors() = 0;
  // Closes its input and gives it --exit-ms to exit, even if this is destroyed. A warning names it.
  virtual void stop(const std::string& name) = 0;
};

// Starts programs, and knows when they are all gone. Lives on the referee's thread.
class Processes {
 public:
  Processes(EventLoops& loops, ThreadPool& pool, const Limits& limits);
  ~Processes();

  std::unique_ptr<Process> start(Program program, Process::Listener listener);
  bool any_running() const;

  // Gets what a bot writes to stderr once its match has ended, and the log with it.
  std::function<void(const std::string& bot, std::string_view line)> on_parting_words;

  struct State;

 private:
  std::shared_ptr<State> state_;
};

}  // namespace snakepit
