#include "snakepit/server/runtime/processes.hpp"

#include <cstring>
#include <map>
#include <optional>

#include <boost/asio/io_context.hpp>
#include <boost/asio/posix/stream_descriptor.hpp>
#include <boost/asio/signal_set.hpp>
#include <boost/asio/write.hpp>
#include <fcntl.h>
#include <sys/prctl.h>
#include <sys/wait.h>

#include "snakepit/server/runtime/allowance.hpp"
#include "snakepit/server/runtime/spawn.hpp"

namespace snakepit {
namespace {

using boost::system::error_code;
using Pipe = boost::asio::posix::stream_descriptor;

// For a program to exit after its input has closed, or for its last output to arrive.
constexpr std::chrono::milliseconds parting_time{300};

// Pending reads hold it weakly, so that its owner decides how long it lives.
class ChildProcess final : public Process, public std::enable_shared_from_this<ChildProcess> {
 public:
  ChildProcess(EventLoops& loops, const Limits& limits, Spawned spawned, Listener listener)
      : clock_(loops),
        limits_(limits),
        pid_(spawned.pid),
        listener_(std::move(listener)),
        input_(loops.referee_context(), spawned.input),
        output_{Pipe(loops.referee_context(), spawned.output), &Listener::on_output},
        errors_{Pipe(loops.referee_context(), spawned.errors), &Listener::on_error_output},
        error_bytes_(1e6, 1e6, loops.now()),
        statistics_(open(("/proc/" + std::to_string(pid_) + "/schedstat").c_str(), O_CLOEXEC)),
        parting_(loops.make_alarm([this] { part(); })),
        throttle_(loops.make_alarm([this] { read(errors_); })) {}

  ~ChildProcess() override {
    if (!exit_) kill(-pid_, SIGKILL);
    close(statistics_);
  }

  void listen() {
    read(output_);
    read(errors_);
  }

  void exited(std::string how) {
    exit_ = std::move(how);
    part_soon();
  }

  bool send_line(std::string_view line) override {
    if (!input_.is_open()) return true;
    if (std::ssize(unsent_) > limits_.max_unsent_bytes) return false;
    unsent_.append(line).push_back('\n');
    if (!writing_) write();
    return true;
  }

  Duration time_queued() const override {
    std::array<char, 96> text{};
    if (pread(statistics_, text.data(), text.size() - 1, 0) <= 0) return {};
    const char* second = std::strchr(text.data(), ' ');
    return std::chrono::nanoseconds(second == nullptr ? 0 : std::strtoll(second, nullptr, 10));
  }

  bool has_unfinished_line() const override { return !output_.text.empty(); }

  void stop() override {
    stopped_ = true;
    if (exit_) return;
    lingering_ = shared_from_this();
    if (!writing_) input_.close();
    parting_->set(clock_.now() + parting_time);
  }

 private:
  struct Output {
    Pipe pipe;
    std::function<void(std::string_view)> Listener::*deliver;
    std::string text;
    std::array<char, 8192> block{};
  };

  void write() {
    const auto text = std::make_shared<std::string>(std::exchange(unsent_, {}));
    writing_ = true;
    boost::asio::async_write(input_, boost::asio::buffer(*text),
                             [this, weak = weak_from_this(), text](error_code error, std::size_t) {
                               if (weak.expired()) return;
                               writing_ = false;
                               if (!error && !unsent_.empty()) write();
                               if (error || (stopped_ && !writing_)) input_.close();
                             });
  }

  void read(Output& from) {
    from.pipe.async_read_some(
        boost::asio::buffer(from.block),
        [&from, weak = weak_from_this()](error_code error, std::size_t bytes) {
          if (const auto self = weak.lock()) self->on_read(from, error, bytes);
        });
  }

  void on_read(Output& from, error_code error, std::size_t bytes) {
    from.text.append(from.block.data(), bytes);
    const bool too_long = std::ssize(from.text) > limits_.max_message_bytes;
    if (!from.text.empty() && (error || (too_long && from.text.find('\n') == std::string::npos))) {
      from.text += '\n';
    }
    std::string_view rest = from.text;
    for (auto end = rest.find('\n'); end != std::string_view::npos; end = rest.find('\n')) {
      if (!stopped_) (listener_.*from.deliver)(rest.substr(0, end));
      rest.remove_prefix(end + 1);
    }
    from.text.erase(0, from.text.size() - rest.size());

    if (error) {
      from.pipe.close();
      if (&from == &output_ || exit_) part_soon();
    } else if (&from == &errors_ && error_bytes_.spend(bytes, clock_.now()) < 0) {
      // A flood then blocks the program rather than the referee.
      throttle_->set(clock_.now() + std::chrono::milliseconds(10));
    } else {
      read(from);
    }
  }

  void part_soon() {
    const bool all_gone = exit_ && !output_.pipe.is_open() && !errors_.pipe.is_open();
    parting_->set(clock_.now() + (all_gone ? Duration{} : parting_time));
  }

  void part() {
    const auto keep_alive = shared_from_this();
    lingering_.reset();
    if (!exit_) kill(-pid_, SIGKILL);
    if (!std::exchange(stopped_, true)) listener_.on_exit(exit_.value_or("closed its stdout"));
  }

  Clock& clock_;
  const Limits& limits_;
  pid_t pid_;
  Listener listener_;
  Pipe input_;
  Output output_;
  Output errors_;
  Allowance error_bytes_;
  int statistics_;
  std::unique_ptr<Alarm> parting_;
  std::unique_ptr<Alarm> throttle_;
  std::string unsent_;
  bool writing_ = false;
  bool stopped_ = false;
  std::optional<std::string> exit_;
  std::shared_ptr<ChildProcess> lingering_;
};

std::string describe_exit(const siginfo_t& info) {
  if (info.si_code == CLD_EXITED) return "exited with code " + std::to_string(info.si_status);
  const char* name = sigabbrev_np(info.si_status);
  return "was killed by SIG" + (name == nullptr ? std::to_string(info.si_status) : name);
}

}  // namespace

struct Processes::State {
  void reap() {
    for (;;) {
      siginfo_t info{};
      // Until it is reaped its number cannot be reused, so the group can still be killed safely.
      if (waitid(P_ALL, 0, &info, WEXITED | WNOHANG | WNOWAIT) != 0 || info.si_pid == 0) break;
      if (const auto leader = leaders.extract(info.si_pid)) {
        kill(-info.si_pid, SIGKILL);
        dying_groups.push_back(info.si_pid);
        leader.mapped()(describe_exit(info));
      }
      waitpid(info.si_pid, nullptr, 0);
    }
    std::erase_if(dying_groups, [](pid_t group) {
      siginfo_t info{};
      return waitid(P_PGID, group, &info, WEXITED | WNOHANG | WNOWAIT) != 0;
    });
    signals.async_wait([this](error_code error, int /*signal*/) {
      if (!error) reap();
    });
  }

  EventLoops& loops;
  Limits limits;
  boost::asio::signal_set signals;
  std::map<pid_t, std::function<void(std::string)>> leaders;
  // Killed, with members that are still to be reaped.
  std::vector<pid_t> dying_groups;
};

Processes::Processes(EventLoops& loops, const Limits& limits)
    : state_(new State{loops, limits, boost::asio::signal_set(loops.referee_context(), SIGCHLD)}) {
  std::signal(SIGPIPE, SIG_IGN);
  // A bot's orphans become our children, so that they are reaped too.
  prctl(PR_SET_CHILD_SUBREAPER, 1);
  state_->reap();
}

Processes::~Processes() {
  for (const auto& [pid, on_exit] : state_->leaders) {
    kill(-pid, SIGKILL);
    while (waitpid(-pid, nullptr, 0) > 0) {
    }
  }
}

std::shared_ptr<Process> Processes::start(const std::vector<std::string>& command,
                                          const std::string& folder, Process::Listener listener) {
  const Spawned spawned = spawn(command, folder, state_->limits.bot_memory_mb);
  auto child =
      std::make_shared<ChildProcess>(state_->loops, state_->limits, spawned, std::move(listener));
  state_->leaders[spawned.pid] = [weak = std::weak_ptr(child)](std::string how) {
    if (const auto alive = weak.lock()) alive->exited(std::move(how));
  };
  child->listen();
  return child;
}

bool Processes::any_running() const {
  return !state_->leaders.empty() || !state_->dying_groups.empty();
}

}  // namespace snakepit
