#include "snakepit/server/process/processes.hpp"

#include <map>

#include <sched.h>
#include <sys/wait.h>

#include "snakepit/server/process/running_bot.hpp"

namespace snakepit {

// The launcher is our child, and as process 1 of a container so is every orphan.
void Processes::State::reap() {
  while (waitpid(-1, nullptr, WNOHANG) > 0) {
  }
  child_signals.async_wait([this](boost::system::error_code error, int /*signal*/) {
    if (!error) reap();
  });
}

int Processes::State::quietest_core() const {
  std::map<std::optional<int>, int> bots_on;
  for (const auto& bot : running) ++bots_on[bot->core()];
  // Among equals, the referee's own core comes last.
  std::vector<int> cores = core_numbers();
  std::ranges::rotate(cores, std::ranges::upper_bound(cores, sched_getcpu()));
  return std::ranges::min(cores, {}, [&](int core) { return bots_on[core]; });
}

namespace {

class ProcessHandle final : public Process {
 public:
  explicit ProcessHandle(std::shared_ptr<RunningBot> bot) : bot_(std::move(bot)) {}
  ~ProcessHandle() override { bot_->abandon(); }

  bool send_line(std::string_view line) override { return bot_->send_line(line); }
  void begin_turn(Duration allowed) override { bot_->begin_turn(allowed); }
  Duration overtime() override { return bot_->overtime(); }
  void end_turn() override { bot_->end_turn(); }
  std::string_view unfinished_line() const override { return bot_->unfinished_line(); }
  void flush_errors() override { bot_->flush_errors(); }
  void stop(const std::string& name) override { bot_->stop(name); }

 private:
  std::shared_ptr<RunningBot> bot_;
};

}  // namespace

Processes::Processes(EventLoops& loops, ThreadPool& pool, const Limits& limits)
    : state_(new State{*this, loops, pool, limits}) {
  std::signal(SIGPIPE, SIG_IGN);
  state_->reap();
}

Processes::~Processes() = default;

std::unique_ptr<Process> Processes::start(Program program, Process::Listener listener) {
  struct Outcome {
    Streams streams;
    std::string trouble;
  };
  if (program.sandbox) program.sandbox->core = state_->quietest_core();
  const auto bot = std::make_shared<RunningBot>(*state_, program, std::move(listener));
  const auto outcome = std::make_shared<Outcome>();
  state_->running.insert(bot);
  program.files.reset();
  state_->pool.run(
      Lane::quick,
      [&launcher = state_->launcher, program, outcome] {
        try {
          outcome->streams = launcher.launch(program);
        } catch (const std::exception& error) {
          outcome->trouble = error.what();
        }
      },
      [bot, outcome](Duration /*cpu_time*/) {
        outcome->trouble.empty() ? bot->attach(std::move(outcome->streams))
                                 : bot->fail_to_start(HostError(outcome->trouble));
      });
  return std::make_unique<ProcessHandle>(bot);
}

bool Processes::any_running() const {
  return !state_->running.empty();
}

}  // namespace snakepit
