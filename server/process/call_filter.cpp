#include "snakepit/server/process/call_filter.hpp"

#include <memory>
#include <string>
#include <vector>

#include <fcntl.h>
#include <sched.h>
#include <seccomp.h>
#include <sys/ioctl.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <sys/socket.h>

#include "snakepit/protocol/text/text.hpp"
#include "snakepit/server/runtime/host_error.hpp"

namespace snakepit {
namespace {

// Whatever their arguments, these touch only the caller, or files that Landlock has let it open.
// timer_create is left out, because a timer could send SIGCONT to a bot between its turns.
constexpr std::string_view harmless_calls =
    "read readv pread64 preadv write writev lseek close close_range dup dup2 dup3 pipe pipe2 "
    "stat lstat fstat newfstatat statx statfs fstatfs access faccessat faccessat2 readlink "
    "readlinkat getdents getdents64 getcwd chdir fchdir umask "
    "poll ppoll select pselect6 epoll_create epoll_create1 epoll_ctl epoll_wait epoll_pwait "
    "epoll_pwait2 eventfd eventfd2 "
    "brk munmap mremap mprotect madvise "
    "futex set_robust_list set_tid_address rseq arch_prctl sched_yield sched_getaffinity "
    "sched_getparam sched_getscheduler sched_get_priority_min sched_get_priority_max getcpu "
    "rt_sigaction rt_sigprocmask rt_sigreturn rt_sigpending rt_sigsuspend rt_sigtimedwait "
    "sigaltstack restart_syscall pause alarm getitimer setitimer "
    "clock_gettime clock_getres clock_nanosleep nanosleep gettimeofday time times getrusage "
    "getpid gettid getppid getpgrp getuid geteuid getgid getegid getresuid getresgid getgroups "
    "capget getrlimit uname sysinfo getrandom execve wait4 waitid exit exit_group "
    // To hand the keeper the descriptor that this filter makes.
    "sendmsg";

// Landlock keeps these inside the build's own folder, in every version.
constexpr std::string_view calls_of_builds =
    "pwrite64 pwritev ftruncate fsync fdatasync mkdir mkdirat rmdir unlink unlinkat rename "
    "renameat renameat2";

// A filter cannot look into their arguments. Told that they do not exist, libraries use older ones.
constexpr std::string_view opaque_calls = "clone3 openat2";

// The bits of an argument that `mask` picks must equal `value`. By default that is all of an int.
scmp_arg_cmp argument(unsigned place, std::uint64_t value, std::uint64_t mask = 0xFFFFFFFF) {
  return {place, SCMP_CMP_MASKED_EQ, mask, value};
}

// A call that no rule fits fails with EPERM.
class CallFilter {
 public:
  // `names` are set apart by spaces.
  void add(std::uint32_t action, std::string_view names,
           const std::vector<scmp_arg_cmp>& conditions = {}) {
    for (const std::string_view name : split(names, ' ')) {
      const int call = seccomp_syscall_resolve_name(std::string(name).c_str());
      // Not every kind of processor has every call.
      if (call < 0) continue;
      check(
          seccomp_rule_add_array(rules_.get(), action, call, conditions.size(), conditions.data()));
    }
  }

  void allow(std::string_view names, const std::vector<scmp_arg_cmp>& conditions = {}) {
    add(SCMP_ACT_ALLOW, names, conditions);
  }

  void allow_any_of(std::string_view name, unsigned place, std::initializer_list<long> values) {
    for (const long value : values) allow(name, {argument(place, value)});
  }

  Descriptor enforce() {
    check(seccomp_attr_set(rules_.get(), SCMP_FLTATR_API_SYSRAWRC, 1));
    check(seccomp_attr_set(rules_.get(), SCMP_FLTATR_ACT_BADARCH, SCMP_ACT_KILL_PROCESS));
    check(seccomp_load(rules_.get()));
    const int requests = seccomp_notify_fd(rules_.get());
    check(requests);
    return Descriptor(requests);
  }

 private:
  static void check(int result) {
    if (result >= 0) return;
    throw host_error("set up the sandbox, which needs seccomp filters with user notification",
                     -result);
  }

  std::unique_ptr<void, void (*)(void*)> rules_{seccomp_init(SCMP_ACT_ERRNO(EPERM)),
                                                seccomp_release};
};

// Landlock does not see an open that neither reads nor writes. Before ABI 3, it also lets
// O_RDONLY | O_TRUNC empty a file.
void allow_opening(CallFilter& filter, std::string_view name, unsigned flags) {
  filter.allow(name, {argument(flags, O_RDONLY, O_ACCMODE | O_TRUNC)});
  filter.allow(name, {argument(flags, O_WRONLY, O_ACCMODE)});
  filter.allow(name, {argument(flags, O_RDWR, O_ACCMODE)});
}

// The warden cannot count memory that is shared or in huge pages.
void allow_mapping(CallFilter& filter) {
  filter.allow("mmap", {argument(3, 0, MAP_SHARED | MAP_HUGETLB | MAP_GROWSDOWN)});
  filter.allow("mmap", {argument(3, 0, MAP_ANONYMOUS | MAP_HUGETLB | MAP_GROWSDOWN)});
}

void allow_acting_on_itself(CallFilter& filter) {
  filter.allow("kill tgkill", {argument(0, getpid())});
  filter.allow("prlimit64", {argument(0, 0), argument(2, 0, ~0ULL)});
  for (const int limit : {RLIMIT_STACK, RLIMIT_NOFILE}) {
    filter.allow("prlimit64", {argument(0, 0), argument(1, limit)});
  }
  filter.allow_any_of("prctl", 0, {PR_SET_NAME, PR_GET_NAME});
  // No locks, leases, signals to an owner, or larger pipes.
  filter.allow_any_of("fcntl", 1, {F_DUPFD, F_DUPFD_CLOEXEC, F_GETFD, F_SETFD, F_GETFL, F_SETFL});
  filter.allow_any_of("ioctl", 1, {TCGETS, TIOCGWINSZ, FIONREAD, FIONBIO, FIOCLEX, FIONCLEX});
}

// RLIMIT_NPROC does not bind root, and counts all of a user's processes, so the warden is asked.
void ask_for_new_tasks(CallFilter& filter, bool is_build) {
  constexpr std::uint64_t namespaces = CLONE_NEWNS | CLONE_NEWCGROUP | CLONE_NEWUTS | CLONE_NEWIPC |
                                       CLONE_NEWUSER | CLONE_NEWPID | CLONE_NEWNET;
  const std::uint64_t needed = is_build ? 0 : CLONE_THREAD | CLONE_FILES;
  filter.add(SCMP_ACT_NOTIFY, "clone", {argument(0, needed, needed | namespaces)});
  if (is_build) filter.add(SCMP_ACT_NOTIFY, "fork vfork");
}

}  // namespace

Descriptor filter_calls(const Sandbox& sandbox) {
  CallFilter filter;
  filter.allow(harmless_calls);
  if (sandbox.is_build) filter.allow(calls_of_builds);
  // Not for datagrams, which can be sent to any address.
  if (sandbox.socket_pairs)
    filter.allow("socketpair", {argument(0, AF_UNIX), argument(1, SOCK_STREAM, 0xF)});
  filter.add(SCMP_ACT_ERRNO(ENOSYS), opaque_calls);
  allow_opening(filter, "open", 1);
  allow_opening(filter, "openat", 2);
  allow_mapping(filter);
  allow_acting_on_itself(filter);
  ask_for_new_tasks(filter, sandbox.is_build);
  return filter.enforce();
}

}  // namespace snakepit
