#include "snakepit/server/process/proc_files.hpp"

#include <array>
#include <ctime>
#include <fstream>
#include <memory>

#include <dirent.h>
#include <fcntl.h>
#include <fmt/format.h>

#include "snakepit/protocol/text/text.hpp"
#include "snakepit/server/runtime/descriptor.hpp"
#include "snakepit/server/runtime/host_error.hpp"

namespace snakepit::proc {
namespace {

void check_opened(bool opened) {
  if (!opened && is_shortage(errno)) throw host_error("time a bot", errno);
}

std::string read_short_file(const std::string& path) {
  const Descriptor file(open(path.c_str(), O_RDONLY | O_CLOEXEC));
  check_opened(static_cast<bool>(file));
  std::array<char, 512> text{};
  return {text.data(),
          static_cast<std::size_t>(std::max(0L, read(file.get(), text.data(), text.size())))};
}

long number_at(const std::vector<std::string_view>& fields, std::size_t place) {
  return place < fields.size() ? parse_number<long>(trim(fields[place])).value_or(0) : 0;
}

std::vector<pid_t> numbers_in(const std::string& path) {
  const std::unique_ptr<DIR, int (*)(DIR*)> folder(opendir(path.c_str()), closedir);
  check_opened(folder != nullptr);
  std::vector<pid_t> numbers;
  while (const dirent* entry = folder ? readdir(folder.get()) : nullptr) {
    if (const auto number = parse_number<pid_t>(entry->d_name)) numbers.push_back(*number);
  }
  return numbers;
}

}  // namespace

std::vector<pid_t> processes() {
  return numbers_in("/proc");
}

std::vector<pid_t> threads_of(pid_t process) {
  return numbers_in(fmt::format("/proc/{}/task", process));
}

std::optional<Status> status_of(pid_t process, pid_t thread) {
  const std::string text = read_short_file(fmt::format("/proc/{}/task/{}/stat", process, thread));
  // The program's name comes first, in brackets, and may hold anything.
  const auto name_end = text.rfind(") ");
  if (name_end == std::string::npos) return std::nullopt;
  const auto fields = split(std::string_view(text).substr(name_end + 2), ' ');
  constexpr int parent = 1;
  constexpr int flags = 6;
  constexpr long exiting_flag = 4;
  constexpr int childrens_user_time = 13;
  constexpr int childrens_system_time = 14;
  constexpr int shows_wait_channel = 32;
  const Duration clock_tick = Duration(std::chrono::seconds(1)) / sysconf(_SC_CLK_TCK);
  return Status{
      static_cast<pid_t>(number_at(fields, parent)), fields.front() == "R" || fields.front() == "D",
      fields.front() == "S" && number_at(fields, shows_wait_channel) != 0,
      (number_at(fields, flags) & exiting_flag) != 0,
      clock_tick *
          (number_at(fields, childrens_user_time) + number_at(fields, childrens_system_time))};
}

bool has_wait_channel(pid_t process, pid_t thread) {
  const std::string name = read_short_file(fmt::format("/proc/{}/task/{}/wchan", process, thread));
  return !name.empty() && name != "0";
}

Duration cpu_time_of(pid_t process) {
  clockid_t clock = 0;
  timespec time{};
  if (clock_getcpuclockid(process, &clock) == 0) clock_gettime(clock, &time);
  return std::chrono::seconds(time.tv_sec) + std::chrono::nanoseconds(time.tv_nsec);
}

Duration core_wait_of(pid_t process, pid_t thread) {
  const std::string text =
      read_short_file(fmt::format("/proc/{}/task/{}/schedstat", process, thread));
  return std::chrono::nanoseconds(number_at(split(text, ' '), 1));
}

long memory_kb_of(pid_t process) {
  // A thread that has ended shows none, even if it is the first and others run on.
  for (const pid_t thread : threads_of(process)) {
    std::ifstream status(fmt::format("/proc/{}/task/{}/status", process, thread));
    check_opened(status.is_open());
    long total = 0;
    for (std::string line; std::getline(status, line);) {
      if (line.starts_with("RssAnon:") || line.starts_with("VmSwap:") ||
          line.starts_with("VmPTE:")) {
        total += std::strtol(&line[line.find(':') + 1], nullptr, 10);
      }
    }
    if (total > 0) return total;
  }
  return 0;
}

pid_t newest_task() {
  return static_cast<pid_t>(number_at(split(read_short_file("/proc/loadavg"), ' '), 4));
}

long out_of_memory_kills() {
  std::ifstream counters("/proc/vmstat");
  long count = 0;
  for (std::string name; counters >> name >> count;) {
    if (name == "oom_kill") return count;
  }
  return 0;
}

}  // namespace snakepit::proc
