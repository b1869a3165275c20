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
#include "snakepit/server/process/environment.hpp"
#include "snakepit/server/process/packets.hpp"
#include "snakepit/server/process/proc_files.hpp"
#include "snakepit/server/process/process_tree.hpp"
#include "snakepit/server/process/start_advice.hpp"
#include "snakepit/server/process/warden.hpp"
#include "snakepit/server/runtime/bot_fault.hpp"
#include "snakepit/server/runtime/host_error.hpp"

namespace snakepit {
namespace {

void leave_keeper(const Streams& streams) {
  const struct sigaction usual {};
  for (int number = 1; number < NSIG; ++number) sigaction(number, &usual, nullptr);
  sigprocmask(SIG_SETMASK, &usual.sa_mask, nullptr);
  // A session of its own keeps it from the host's terminal.
  setsid();
  prctl(PR_SET_PDEATHSIG, SIGKILL);
  for (int stream = 0; stream < keeper_socket; ++stream) dup2(streams[stream].get(), stream);
}

// Returns only if it fails.
void become_bot(Program program, int memory_mb) {
  // RLIMIT_AS would stop runtimes that only reserve a lot, such as Node and Java.
  const rlim_t bytes = static_cast<rlim_t>(memory_mb) << 20U;
  const rlimit memory{bytes, bytes};
  const rlimit no_core{0, 0};
  setrlimit(RLIMIT_DATA, &memory);
  setrlimit(RLIMIT_CORE, &no_core);
  execvp(program.command.front().c_str(), as_pointers(program.command).data());
}

// Throws std::system_error.
pid_t start_bot(const Program& program, const Streams& streams, int memory_mb) {
  std::array<int, 2> ends{};
  const pid_t bot = pipe2(ends.data(), O_CLOEXEC) == 0 ? fork() : -1;
  if (bot == 0) {
    leave_keeper(streams);
    become_bot(program, memory_mb);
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

// Sends the keeper the warden's descriptor, and then the reason if it could not go on.
[[noreturn]] void become_confined(Program program, const Descriptor& keeper) {
  try {
    if (program.sandbox->is_build) dup2(open("/dev/null", O_RDONLY | O_CLOEXEC), STDIN_FILENO);
    confine(*program.sandbox, [&](const Descriptor& requests) {
      if (send_packet(keeper.get(), "confined", {&requests, 1})) return;
      throw host_error("start a bot", errno);
    });
    const std::string& file = program.command.front();
    execve(file.c_str(), as_pointers(program.command).data(),
           as_pointers(program.sandbox->environment).data());
    const int error = errno;
    const bool is_built = !file.starts_with('/');
    // A source can make a program that no system runs, which must not stop the others' matches.
    if (is_built && !is_shortage(error) && access(file.c_str(), X_OK) == 0) {
      dprintf(STDERR_FILENO, "the built program cannot be run: %s\n", strerrordesc_np(error));
      _exit(126);
    }
    throw HostError(
        host_error("run " + in_quotes(file) + " in the sandbox", error).what() +
        std::string(is_built && error == EACCES
                        ? "; set TMPDIR, or a worker's --data, to a folder that is not noexec"
                        : ""));
  } catch (const std::exception& error) {
    send_packet(keeper.get(), error.what());
  }
  _exit(126);
}

// We chose the command, so a failure is never the bot's. Throws HostError.
pid_t start_confined(const Program& program, const Streams& streams,
                     std::optional<Warden>& warden) {
  auto [ours, theirs] = make_socket_pair();
  const pid_t bot = fork();
  if (bot < 0) throw host_error("start a bot", errno);
  if (bot == 0) {
    leave_keeper(streams);
    become_confined(program, theirs);
  }
  theirs = Descriptor();
  Descriptor requests;
  std::string failure = receive_packet(ours.get(), {&requests, 1});
  if (requests) failure = receive_packet(ours.get(), {});
  if (!requests || !failure.empty()) {
    kill(bot, SIGKILL);
    throw HostError(failure.empty() ? "cannot set up the sandbox" : failure);
  }
  warden.emplace(*program.sandbox, bot, std::move(requests));
  return bot;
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

// How the bot ended, or nothing if the arena hung up first. Reaps its orphans meanwhile. Throws
// BotFault if it passes a limit of its sandbox.
std::optional<siginfo_t> wait_for(pid_t bot, const Descriptor& arena, const Descriptor& signals,
                                  std::optional<Warden>& warden) {
  for (;;) {
    std::array events{pollfd{arena.get(), POLLIN, 0}, pollfd{signals.get(), POLLIN, 0},
                      pollfd{warden ? warden->requests() : -1, POLLIN, 0}};
    if (poll(events.data(), events.size(), warden ? Warden::patrol_interval.count() : -1) < 0)
      continue;
    if (events[0].revents != 0) return std::nullopt;
    if (events[2].revents != 0) warden->answer_request(events[2].revents);
    if (warden) warden->patrol();
    if (events[1].revents == 0) continue;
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
  if (bot > 0 && kill(-bot, SIGKILL) == 0) waitpid(bot, nullptr, 0);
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
    std::optional<Warden> warden;
    bot = program.sandbox ? start_confined(program, streams, warden)
                          : start_bot(program, streams, memory_mb);
    for (int stream = 0; stream < keeper_socket; ++stream) streams[stream] = Descriptor();
    tell_arena(streams, KeeperNews::started, fmt::format("{} {}", getpid(), bot));
    ended = wait_for(bot, streams[keeper_socket], signals, warden);
    if (warden) warden->check_disk();
  } catch (const BotFault& fault) {
    kill_all(bot);
    return fault.what();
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
  if (!program.sandbox) tell_arena(streams, KeeperNews::advice, start_advice(program.command));
  return describe_exit(*ended);
}

}  // namespace

void tell_arena(const Streams& streams, KeeperNews news, std::string_view text) {
  const std::string packet = static_cast<char>(news) + std::string(text);
  send(streams[keeper_socket].get(), packet.data(), packet.size(), MSG_NOSIGNAL);
}

void keep(const Program& program, Streams streams, int memory_mb) {
  // A bot that is paused between its turns need not wake its keeper.
  struct sigaction only_ends {};
  only_ends.sa_flags = SA_NOCLDSTOP;
  sigaction(SIGCHLD, &only_ends, nullptr);
  prctl(PR_SET_CHILD_SUBREAPER, 1);
  try {
    tell_arena(streams, KeeperNews::ended, run_bot_to_its_end(program, streams, memory_mb));
  } catch (const std::exception& error) {
    tell_arena(streams, KeeperNews::host_trouble, error.what());
  }
}

}  // namespace snakepit
