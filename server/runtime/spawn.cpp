// Boost.Process 1.81 forks, which stalls every match while a large server's pages are copied, and
// posix_spawn can set neither a memory limit nor a parent-death signal. Hence clone.
#include "snakepit/server/runtime/spawn.hpp"

#include <algorithm>
#include <array>
#include <csignal>
#include <string_view>
#include <system_error>

#include <fcntl.h>
#include <sched.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <unistd.h>

namespace snakepit {
namespace {

bool is_passed_on(std::string_view variable) {
  constexpr std::array prefixes{"PATH=",      "HOME=",      "USER=",        "LANG=",
                                "LC_",        "TZ=",        "TMPDIR=",      "LD_LIBRARY_PATH=",
                                "PYTHON",     "PYENV_",     "VIRTUAL_ENV=", "NODE_PATH=",
                                "JAVA_HOME=", "CLASSPATH=", "BOT_",         "XDG_RUNTIME_DIR="};
  return std::ranges::any_of(prefixes, [&](auto prefix) { return variable.starts_with(prefix); });
}

struct Launch {
  std::vector<char*> arguments;
  std::vector<char*> environment;
  const char* folder = nullptr;
  rlim_t memory = 0;
  std::array<std::array<int, 2>, 3> pipes{{{-1, -1}, {-1, -1}, {-1, -1}}};
  int error = 0;

  int childs_end(int stream) const { return pipes[stream][stream == 0 ? 0 : 1]; }
  int our_end(int stream) const { return pipes[stream][stream == 0 ? 1 : 0]; }
};

// Shares the parent's memory until the exec, and so only makes system calls.
__attribute__((no_sanitize("address"))) int become_program(void* argument) {
  Launch& launch = *static_cast<Launch*>(argument);
  struct sigaction usual {};
  for (int number = 1; number < NSIG; ++number) sigaction(number, &usual, nullptr);
  sigprocmask(SIG_SETMASK, &usual.sa_mask, nullptr);
  // A session of its own also keeps it from the host's terminal.
  setsid();
  prctl(PR_SET_PDEATHSIG, SIGKILL);
  // RLIMIT_AS would stop runtimes that only reserve a lot, such as Node and Java.
  const rlimit memory{launch.memory, launch.memory};
  const rlimit no_core{0, 0};
  setrlimit(RLIMIT_DATA, &memory);
  setrlimit(RLIMIT_CORE, &no_core);
  for (int stream = 0; stream < 3; ++stream) dup2(launch.childs_end(stream), stream);
  closefrom(3);
  if (*launch.folder == '\0' || chdir(launch.folder) == 0) {
    execvpe(launch.arguments.front(), launch.arguments.data(), launch.environment.data());
  }
  launch.error = errno;
  return 127;
}

pid_t start_child(Launch& launch) {
  // execvpe may copy the arguments to the stack.
  std::vector<long> stack(8192 + launch.arguments.size());
  sigset_t all;
  sigset_t before;
  sigfillset(&all);
  // No handler of ours may run in the child.
  pthread_sigmask(SIG_SETMASK, &all, &before);
  const pid_t pid = clone(become_program, &stack.back(), CLONE_VM | CLONE_VFORK | SIGCHLD, &launch);
  if (pid < 0) launch.error = errno;
  pthread_sigmask(SIG_SETMASK, &before, nullptr);
  return pid;
}

}  // namespace

Spawned spawn(const std::vector<std::string>& command, const std::string& folder, int memory_mb) {
  Launch launch{.folder = folder.c_str(), .memory = static_cast<rlim_t>(memory_mb) << 20U};
  std::vector<std::string> words = command;
  for (std::string& word : words) launch.arguments.push_back(word.data());
  for (char** variable = environ; *variable != nullptr; ++variable) {
    if (is_passed_on(*variable)) launch.environment.push_back(*variable);
  }
  launch.arguments.push_back(nullptr);
  launch.environment.push_back(nullptr);
  for (auto& ends : launch.pipes) {
    if (pipe2(ends.data(), O_CLOEXEC) != 0) launch.error = errno;
  }

  const pid_t pid = launch.error == 0 ? start_child(launch) : -1;
  for (int stream = 0; stream < 3; ++stream) {
    close(launch.childs_end(stream));
    if (launch.error != 0) close(launch.our_end(stream));
  }
  if (launch.error != 0) throw std::system_error(launch.error, std::generic_category());
  return {pid, launch.our_end(0), launch.our_end(1), launch.our_end(2)};
}

}  // namespace snakepit
