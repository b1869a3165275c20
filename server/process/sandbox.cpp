#include "snakepit/server/process/sandbox.hpp"

#include <algorithm>
#include <array>
#include <climits>
#include <filesystem>
#include <fstream>

#include <fcntl.h>
#include <fmt/format.h>
#include <linux/capability.h>
#include <linux/landlock.h>
#include <sched.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <sys/syscall.h>
#include <sys/wait.h>

#include "snakepit/protocol/text/text.hpp"
#include "snakepit/server/process/call_filter.hpp"
#include "snakepit/server/runtime/host_error.hpp"

namespace snakepit {
namespace {

namespace fs = std::filesystem;

using Rights = std::uint64_t;

// Debian 12's headers are older than this right.
constexpr Rights truncating = 1U << 14U;
constexpr Rights reading =
    LANDLOCK_ACCESS_FS_READ_FILE | LANDLOCK_ACCESS_FS_READ_DIR | LANDLOCK_ACCESS_FS_EXECUTE;
// No links, pipes, sockets or devices.
constexpr Rights writing = LANDLOCK_ACCESS_FS_WRITE_FILE | truncating |
                           LANDLOCK_ACCESS_FS_MAKE_REG | LANDLOCK_ACCESS_FS_MAKE_DIR |
                           LANDLOCK_ACCESS_FS_REMOVE_FILE | LANDLOCK_ACCESS_FS_REMOVE_DIR |
                           LANDLOCK_ACCESS_FS_REFER;
constexpr Rights rights_of_files = LANDLOCK_ACCESS_FS_READ_FILE | LANDLOCK_ACCESS_FS_WRITE_FILE |
                                   LANDLOCK_ACCESS_FS_EXECUTE | truncating;

void require(bool done, std::string_view step) {
  if (!done) throw host_error(fmt::format("set up the sandbox ({})", step), errno);
}

bool lies_in(const fs::path& inner, const fs::path& outer) {
  return std::ranges::mismatch(outer, inner).in1 == outer.end();
}

// Landlock refuses every right that it handles, except beneath the paths that it is given.
class FileRules {
 public:
  explicit FileRules(const Sandbox& sandbox) {
    // Versions 2 and 3 each added the next bit. The call filter covers what later ones added.
    handled_ = (Rights{LANDLOCK_ACCESS_FS_REFER} << (std::min(sandbox.landlock_abi, 3) - 1)) - 1;
    const landlock_ruleset_attr handled{handled_};
    rules_ = Descriptor(syscall(SYS_landlock_create_ruleset, &handled, sizeof handled, 0));
    require(static_cast<bool>(rules_), "Landlock");
    for (const std::string& path : sandbox.hidden) {
      std::error_code missing;
      if (fs::path real = fs::canonical(path, missing); !missing) hidden_.push_back(real);
    }
  }

  void allow(const fs::path& path, Rights rights) {
    std::error_code missing;
    const fs::path real = fs::canonical(path, missing);
    if (missing || std::ranges::count(hidden_, real) > 0) return;
    if (std::ranges::none_of(hidden_, [&](const auto& secret) { return lies_in(secret, real); })) {
      return add_rule(real, fs::is_directory(real, missing) ? rights : rights & rights_of_files);
    }
    // A rule has no exceptions, so everything beside the way to a hidden path gets its own.
    for (const auto& entry : fs::directory_iterator(real, missing)) {
      if (!entry.is_symlink()) allow(entry.path(), rights);
    }
  }

  void enforce() { require(syscall(SYS_landlock_restrict_self, rules_.get(), 0) == 0, "Landlock"); }

 private:
  void add_rule(const fs::path& path, Rights rights) {
    const Descriptor place(open(path.c_str(), O_PATH | O_CLOEXEC));
    if (!place && !is_shortage(errno)) return;
    const landlock_path_beneath_attr rule{rights & handled_, place.get()};
    require(place && syscall(SYS_landlock_add_rule, rules_.get(), LANDLOCK_RULE_PATH_BENEATH, &rule,
                             0) == 0,
            "Landlock");
  }

  Rights handled_ = 0;
  Descriptor rules_;
  std::vector<fs::path> hidden_;
};

void restrict_files(const Sandbox& sandbox) {
  FileRules rules(sandbox);
  for (const std::string& path : sandbox.readable) rules.allow(path, reading);
  rules.allow(sandbox.home, sandbox.is_build ? reading | writing : reading);
  rules.allow("/dev/null", LANDLOCK_ACCESS_FS_READ_FILE | LANDLOCK_ACCESS_FS_WRITE_FILE);
  rules.enforce();
}

// Root becomes a user like any other, and no program that it runs gives the powers back.
void drop_privileges() {
  __user_cap_header_struct header{_LINUX_CAPABILITY_VERSION_3, 0};
  std::array<__user_cap_data_struct, _LINUX_CAPABILITY_U32S_3> none{};
  require(prctl(PR_SET_NO_NEW_PRIVS, 1, 0, 0, 0) == 0, "no new privileges");
  require(syscall(SYS_capset, &header, none.data()) == 0, "dropping capabilities");
}

void lower_limit(decltype(RLIMIT_DATA) resource, rlim_t most) {
  rlimit limit{};
  getrlimit(resource, &limit);
  limit.rlim_cur = limit.rlim_max = std::min(most, limit.rlim_max);
  require(setrlimit(resource, &limit) == 0, "limits");
}

void limit_resources(const Sandbox& sandbox) {
  lower_limit(RLIMIT_DATA, static_cast<rlim_t>(sandbox.memory_mb) << 20U);
  // This bounds what the kernel holds for it in queued signals.
  lower_limit(RLIMIT_SIGPENDING, 256);
  // At 0, a core dump would still be piped to the host's collector, which stores it.
  lower_limit(RLIMIT_CORE, 1);
  if (sandbox.is_build)
    lower_limit(RLIMIT_FSIZE, static_cast<rlim_t>(sandbox.build_disk_mb) << 20U);
}

void share_processor(const Sandbox& sandbox) {
  if (sandbox.is_build) {
    constexpr int niceness = 10;
    setpriority(PRIO_PROCESS, 0, niceness);
    // Where the kernel shares time between sessions, only this one counts.
    std::ofstream("/proc/self/autogroup") << niceness;
    return;
  }
  cpu_set_t cores;
  CPU_ZERO(&cores);
  CPU_SET(sandbox.core, &cores);
  require(sched_setaffinity(0, sizeof cores, &cores) == 0, "choosing a core");
}

}  // namespace

int landlock_abi() {
  const int abi = syscall(SYS_landlock_create_ruleset, nullptr, 0, LANDLOCK_CREATE_RULESET_VERSION);
  if (abi < 1) {
    throw HostError(fmt::format(
        "cannot set up the sandbox: {}",
        errno == EOPNOTSUPP
            ? "Landlock is switched off; add landlock to the kernel's lsm= boot option"
            : "this machine has no Landlock; it takes Linux 5.13 or later with "
              "CONFIG_SECURITY_LANDLOCK, and a container that permits its system calls"));
  }
  const char* cap = std::getenv("SNAKEPIT_LANDLOCK_ABI");
  if (cap == nullptr || *cap == '\0') return abi;
  const int most = parse_number<int>(trim(cap)).value_or(0);
  if (most < 1) {
    throw HostError(
        "cannot set up the sandbox: it needs Landlock ABI 1 or later, but "
        "SNAKEPIT_LANDLOCK_ABI is " +
        in_quotes(cap));
  }
  return std::min(abi, most);
}

Descriptor confine(const Sandbox& sandbox) {
  share_processor(sandbox);
  drop_privileges();
  restrict_files(sandbox);
  limit_resources(sandbox);
  return filter_calls(sandbox);
}

void limit_descriptors(const Sandbox& sandbox) {
  lower_limit(RLIMIT_NOFILE, sandbox.is_build ? 256 : 64);
}

void check_sandbox() {
  const Sandbox trial{.landlock_abi = landlock_abi(), .memory_mb = INT_MAX, .core = sched_getcpu()};
  std::array<int, 2> ends{};
  require(pipe2(ends.data(), O_CLOEXEC) == 0, "a trial");
  const Descriptor verdicts(ends[0]);
  const pid_t child = fork();
  if (child == 0) {
    std::string verdict = "ok";
    try {
      dup2(ends[1], STDOUT_FILENO);
      confine(trial);
    } catch (const std::exception& error) {
      verdict = error.what();
    }
    _exit(write(STDOUT_FILENO, verdict.data(), verdict.size()) > 0 ? 0 : 1);
  }
  close(ends[1]);
  require(child > 0, "a trial");
  std::string verdict(512, '\0');
  verdict.resize(std::max(0L, TEMP_FAILURE_RETRY(read(ends[0], verdict.data(), verdict.size()))));
  waitpid(child, nullptr, 0);
  if (verdict.empty()) verdict = "cannot set up the sandbox: a trial was killed by this machine";
  if (verdict != "ok") throw HostError(verdict);
}

}  // namespace snakepit
