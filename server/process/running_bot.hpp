#pragma once

#include <array>
#include <optional>
#include <set>

#include <boost/asio/io_context.hpp>
#include <boost/asio/posix/stream_descriptor.hpp>
#include <boost/asio/signal_set.hpp>

#include "snakepit/server/process/cpu_meter.hpp"
#include "snakepit/server/process/launcher.hpp"
#include "snakepit/server/process/line_reader.hpp"
#include "snakepit/server/process/processes.hpp"
#include "snakepit/server/runtime/cores.hpp"

namespace snakepit {

class RunningBot;

struct Processes::State {
  void reap();
  int quietest_core() const;

  Processes& owner;
  EventLoops& loops;
  ThreadPool& pool;
  Limits limits;
  Launcher launcher{limits.bot_memory_mb};
  boost::asio::signal_set child_signals{loops.referee_context(), SIGCHLD};
  ProcessTree tree;
  int core_count = usable_cores();
  // Each stays until its keeper has gone.
  std::set<std::shared_ptr<RunningBot>> running;
  std::set<std::string> warned_about;
};

// The arena's side of one bot and its keeper.
class RunningBot : public std::enable_shared_from_this<RunningBot> {
 public:
  RunningBot(Processes::State& all, Program program, Process::Listener listener);

  // The core that its threads share while it plays.
  std::optional<int> core() const;
  void attach(Streams streams);
  void fail_to_start(const HostError& error);
  bool send_line(std::string_view line);
  void begin_turn(Duration allowed);

  // Pausing costs more than a quick move, so it waits a moment for a turn that follows at once.
  void end_turn();
  Duration overtime();
  std::string_view unfinished_line() const { return output_ ? output_->unfinished_line() : ""; }

  void flush_errors();
  void stop(const std::string& name);
  void abandon();

 private:
  using Stream = boost::asio::posix::stream_descriptor;

  // A copy is called, since the call may replace the listener.
  template <typename Callback, typename... Arguments>
  void tell(Callback Process::Listener::*callback, const Arguments&... arguments) {
    if (const Callback copy = listener_.*callback) copy(arguments...);
  }

  void pause();
  void resume();
  void send_signal(int number);

  // Its author knows its files only by their own names.
  std::string without_home(std::string line) const;
  void take_line(Process::OnLine Process::Listener::*to, std::string_view line);

  template <typename Step>
  void measuring(Step step);
  std::shared_ptr<LineReader> read_lines(Descriptor pipe, Process::OnLine Process::Listener::*to,
                                         std::optional<Allowance> bytes);
  void write();
  void hear_keeper();
  void take_news(std::string_view packet);
  void keeper_gone();
  void wait_for_the_rest();
  void give_up_waiting();
  bool is_exiting();
  void kill();
  void conclude();

  Processes::State& all_;
  Program program_;
  Process::Listener listener_;
  Stream input_;
  std::shared_ptr<LineReader> output_;
  std::shared_ptr<LineReader> errors_;
  Stream keeper_;
  std::array<char, 2048> news_{};
  pid_t keeper_pid_ = 0;
  pid_t bot_pid_ = 0;
  CpuMeter meter_;
  std::unique_ptr<Alarm> alarm_;
  std::unique_ptr<Alarm> pause_alarm_;
  Duration pause_delay_{0};
  TimePoint asked_at_;
  bool was_quick_ = false;
  bool in_turn_ = false;
  bool pause_is_due_ = false;
  bool paused_ = false;
  std::string unsent_;
  bool writing_ = false;
  bool killed_ = false;
  // Set once it has been told to stop.
  std::optional<std::string> stopped_as_;
  std::string advice_;
  std::optional<std::string> how_ended_;
  std::optional<HostError> trouble_;
};

}  // namespace snakepit
