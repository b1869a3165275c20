#include "snakepit/server/process/keeper.hpp"

#include <csignal>
#include <cstring>
#include <latch>
#include <optional>
#include <thread>

#include <fcntl.h>
#include <fmt/format.h>
#include <poll.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <sys/signalfd.h>
#include <sys/socket.h>
#include <sys/wait.h>

#include "snakepit/protocol/text/text.hpp"
#include "snakepit/server/process/proc_files.hpp"
#include "snakepit/server/process/process_tree.hpp"
#include "snakepit/server/process/start_advice.hpp"
#include "snakepit/server/runtime/host_error.hpp"

namespace snakepit {
namespace {

// Returns only if it fails.
void become_bot(Program program, const Streams& streams, int memory_mb) {
  const struct sigaction usual {};
  for (int number = 1; number < NSIG; ++number) sigaction(number, &usual, nullptr);
  sigprocmask(SIG_SETMASK, &usual.sa_mask, nullptr);
  // A session of its own keeps it from the host's terminal.
  setsid();
  prctl(PR_SET_PDEATHSIG, SIGKILL);
  for (int stream = 0; stream < keeper_socket; ++stream) dup2(streams[stream].get(), stream);
  std::vector<char*> arguments(program.command.size() + 1);
  std::ranges::transform(program.command, arguments.begin(),
                         [](auto& word) { return word.data(); });
  // RLIMIT_AS would stop runtimes that only reserve a lot, such as Node and Java.
  const rlim_t bytes = static_cast<rlim_t>(memory_mb) << 20U;
  const rlimit memory{bytes, bytes};
  const rlimit no_core{0, 0};
  setrlimit(RLIMIT_DATA, &memory);
  setrlimit(RLIMIT_CORE, &no_core);
  execvp(arguments.front(), arguments.data());
}

// Throws std::system_error.
pid_t start_bot(const Program& program, const Streams& streams, int memory_mb) {
  std::array<int, 2> ends{};
  const pid_t bot = pipe2(ends.data(), O_CLOEXEC) == 0 ? fork() : -1;
  if (bot == 0) {
    become_bot(program, streams, memory_mb);
    _exit(write(ends[1], &errno, sizeof errno) > 0 ? 126 : 127);
  }
  int error = errno;
  if (bot > 0) {
    close(ends[1]);
    const Descriptor failures(ends[0]);
    if (read(failures.get(), &error, sizeof error) == 0) return bot;
  }
  throw std::system_error(error, std::generic_category());
}

std::string start_failure(const Program& program, const std::system_error& error) {
  if (is_shortage(error.code().value())) throw host_error("start a bot", error.code().value());
  std::string advice = start_advice(program.command);
  if (advice.empty() && error.code() == std::errc::no_such_file_or_directory) {
    advice =
        "it needs a loader that this machine lacks, so it was built for another; build it here";
  }
  return fmt::format("could not start {}: {}", in_quotes(program.command.front()),
                     advice.empty() ? error.code().message() : advice);
}

Descriptor watch_signals() {
  sigset_t watched;
  sigemptyset(&watched);
  for (const int number : {SIGCHLD, SIGTERM, SIGINT, SIGHUP}) sigaddset(&watched, number);
  sigprocmask(SIG_BLOCK, &watched, nullptr);
  Descriptor signals(signalfd(-1, &watched, SFD_CLOEXEC));
  if (!signals) throw host_error("start a bot", errno);
  return signals;
}

// How the bot ended, or nothing if the arena hung up first. Reaps its orphans meanwhile.
std::optional<siginfo_t> wait_for(pid_t bot, const Descriptor& arena, const Descriptor& signals) {
  for (;;) {
    std::array events{pollfd{arena.get(), POLLIN, 0}, pollfd{signals.get(), POLLIN, 0}};
    if (poll(events.data(), events.size(), -1) < 0) continue;
    if (events[0].revents != 0) return std::nullopt;
    signalfd_siginfo signal{};
    if (read(signals.get(), &signal, sizeof signal) > 0 && signal.ssi_signo != SIGCHLD) {
      throw HostError("a bot was stopped by a signal from outside");
    }
    // The bot is left unreaped, so that its group's number cannot be reused before it is killed.
    for (siginfo_t ended{};
         waitid(P_ALL, 0, &ended, WEXITED | WNOHANG | WNOWAIT) == 0 && ended.si_pid != 0;) {
      if (ended.si_pid == bot) return ended;
      waitpid(ended.si_pid, nullptr, 0);
    }
  }
}

// Whatever has left the bot's group comes to the keeper when its parent dies.
void kill_all(pid_t bot) {
  if (kill(-bot, SIGKILL) == 0) waitpid(bot, nullptr, 0);
  for (pid_t reaped = 0; (reaped = waitpid(-1, nullptr, WNOHANG)) >= 0;) {
    if (reaped > 0) continue;
    bool any_killed = false;
    for (const pid_t process : ProcessTree().descendants_of(getpid())) {
      any_killed = kill(process, SIGKILL) == 0 || any_killed;
    }
    if (!any_killed) return;
    std::this_thread::sleep_for(std::chrono::milliseconds(1));
  }
}

// A bot that could not get a thread or a child fails in any of a hundred ways.
void check_room_for_threads() {
  constexpr int needed_by_java = 24;
  std::latch done(1);
  std::vector<std::jthread> threads;
  try {
    while (threads.size() < needed_by_java) threads.emplace_back([&done] { done.wait(); });
    done.count_down();
  } catch (const std::system_error& error) {
    done.count_down();
    throw host_error("give a bot its threads", error.code().value());
  }
}

std::string describe_exit(const siginfo_t& ended) {
  if (ended.si_code == CLD_EXITED) return "exited with code " + std::to_string(ended.si_status);
  const char* name = sigabbrev_np(ended.si_status);
  return "was killed by SIG" + (name == nullptr ? std::to_string(ended.si_status) : name);
}

// Gives what became of the bot. Throws HostError if that is not the bot's own doing.
std::string run_bot_to_its_end(const Program& program, Streams& streams, int memory_mb) {
  if (!program.folder.empty() && chdir(program.folder.c_str()) != 0) {
    throw host_error("enter the bots' folder " + in_quotes(program.folder), errno);
  }
  const Descriptor signals = watch_signals();
  const long kills_before = proc::out_of_memory_kills();
  pid_t bot = 0;
  std::optional<siginfo_t> ended;
  try {
    bot = start_bot(program, streams, memory_mb);
    for (int stream = 0; stream < keeper_socket; ++stream) streams[stream] = Descriptor();
    tell_arena(streams, KeeperNews::started, fmt::format("{} {}", getpid(), bot));
    ended = wait_for(bot, streams[keeper_socket], signals);
  } catch (const std::system_error& error) {
    return start_failure(program, error);
  } catch (const HostError&) {
    kill_all(bot);
    throw;
  }
  kill_all(bot);
  if (!ended) return "was stopped";
  if (ended->si_status == 0) return describe_exit(*ended);

  // A shell passes the signal on as a code.
  const bool killed = ended->si_status % 128 == SIGKILL;
  if (killed && proc::out_of_memory_kills() > kills_before) {
    throw HostError("a bot was killed because this machine is out of memory; see --bot-memory-mb");
  }
  check_room_for_threads();
  tell_arena(streams, KeeperNews::advice, start_advice(program.command));
  return describe_exit(*ended);
}

}  // namespace

void tell_arena(const Streams& streams, KeeperNews news, std::string_view text) {
  const std::string packet = static_cast<char>(news) + std::string(text);
  send(streams[keeper_socket].get(), packet.data(), packet.size(), MSG_NOSIGNAL);
}

void keep(const Program& program, Streams streams, int memory_mb) {
  std::signal(SIGCHLD, SIG_DFL);
  prctl(PR_SET_CHILD_SUBREAPER, 1);
  try {
    tell_arena(streams, KeeperNews::ended, run_bot_to_its_end(program, streams, memory_mb));
  } catch (const std::exception& error) {
    tell_arena(streams, KeeperNews::host_trouble, error.what());
  }
}

}  // namespace snakepit
