#include "snakepit/server/process/warden.hpp"

#include <fmt/format.h>
#include <linux/seccomp.h>
#include <poll.h>
#include <sched.h>
#include <sys/ioctl.h>

#include "snakepit/server/process/cpu_usage.hpp"
#include "snakepit/server/process/proc_files.hpp"
#include "snakepit/server/runtime/bot_fault.hpp"
#include "snakepit/server/runtime/files.hpp"
#include "snakepit/server/runtime/host_error.hpp"

namespace snakepit {

Warden::Warden(const Sandbox& sandbox, pid_t program, Descriptor requests)
    : sandbox_(sandbox), program_(program), requests_(std::move(requests)) {}

void Warden::answer_request(short poll_events) {
  if ((poll_events & POLLIN) == 0) {
    // Nobody is left to ask.
    requests_ = Descriptor();
    return;
  }
  seccomp_notif request{};
  if (ioctl(requests(), SECCOMP_IOCTL_NOTIF_RECV, &request) != 0) return;
  long tasks = 0;
  for (const pid_t process : processes()) tasks += std::ssize(proc::threads_of(process));
  seccomp_notif_resp answer{.id = request.id};
  if (tasks < sandbox_.tasks && (sandbox_.is_build || bind_to_core(request.pid))) {
    answer.flags = SECCOMP_USER_NOTIF_FLAG_CONTINUE;
  } else {
    answer.error = -EAGAIN;
  }
  ioctl(requests(), SECCOMP_IOCTL_NOTIF_SEND, &answer);
}

void Warden::patrol() {
  const TimePoint now = std::chrono::steady_clock::now();
  if (now - last_patrol_ < patrol_interval) return;
  const Duration since_last = now - std::exchange(last_patrol_, now);

  // RLIMIT_DATA misses stacks, page tables, and pages that were filled and then made read-only.
  long memory_kb = 0;
  for (const pid_t process : processes()) memory_kb += proc::memory_kb_of(process);
  if (memory_kb > 1024L * sandbox_.memory_mb) {
    throw BotFault(fmt::format("used more than {} MiB of memory (--{}-memory-mb)",
                               sandbox_.memory_mb, sandbox_.is_build ? "build" : "bot"));
  }
  if (sandbox_.is_build && is_out_of_time(since_last)) {
    throw BotFault(fmt::format("took more than {} s (--build-seconds)", sandbox_.build_seconds));
  }
  check_disk();
}

void Warden::check_disk() const {
  if (!sandbox_.is_build) return;
  const auto most = static_cast<std::uintmax_t>(sandbox_.build_disk_mb) << 20U;
  if (disk_space_of(sandbox_.home, most) < most) return;
  throw BotFault(
      fmt::format("used more than {} MiB of disk (--build-disk-mb)", sandbox_.build_disk_mb));
}

std::vector<pid_t> Warden::processes() {
  return sandbox_.is_build ? tree_.descendants_of(getpid()) : std::vector{program_};
}

// The new thread inherits this. A bot with one thread is left free, so that it can leave a busy
// core.
bool Warden::bind_to_core(pid_t thread) const {
  cpu_set_t cores;
  CPU_ZERO(&cores);
  CPU_SET(sandbox_.core, &cores);
  return sched_setaffinity(thread, sizeof cores, &cores) == 0;
}

// A build gives way to matches, so its wait for a core is not held against it.
bool Warden::is_out_of_time(Duration since_last_patrol) {
  const CpuUsage usage = measure_cpu_usage(tree_, getpid(), false);
  if (!usage.runnable) asleep_ += since_last_patrol;
  const std::chrono::seconds allowed(sandbox_.build_seconds);
  if (usage.cpu + asleep_ > allowed) return true;
  if (usage.at - started_ > 10 * allowed + std::chrono::minutes(1)) {
    throw HostError("cannot build a bot: this machine is too busy to give the build its time");
  }
  return false;
}

}  // namespace snakepit
