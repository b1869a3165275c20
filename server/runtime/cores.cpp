#include "snakepit/server/runtime/cores.hpp"

#include <algorithm>
#include <cmath>
#include <fstream>

#include <sched.h>

#include "snakepit/protocol/text/text.hpp"

namespace snakepit {
namespace {

namespace fs = std::filesystem;

bool names_cpu(std::string_view controllers) {
  return std::ranges::count(split(controllers, ','), "cpu") > 0;
}

// Version 2 has both numbers in one file, and "max" for none. Version 1 has two files, and -1.
std::optional<double> quota_in(const fs::path& group) {
  double quota = 0;
  double period = 0;
  if (!(std::ifstream(group / "cpu.max") >> quota >> period)) {
    std::ifstream(group / "cpu.cfs_quota_us") >> quota;
    std::ifstream(group / "cpu.cfs_period_us") >> period;
  }
  return quota > 0 && period > 0 ? std::optional{quota / period} : std::nullopt;
}

// The process's group, from the top of the hierarchy that holds CPU quotas in this version.
fs::path own_group(const fs::path& proc, bool version_2) {
  std::ifstream groups(proc / "cgroup");
  for (std::string number, controllers, group; std::getline(groups, number, ':') &&
                                               std::getline(groups, controllers, ':') &&
                                               std::getline(groups, group);) {
    if (version_2 ? controllers.empty() : names_cpu(controllers)) return group;
  }
  return "/";
}

}  // namespace

std::optional<double> cpu_quota(const fs::path& proc) {
  std::optional<double> tightest;
  std::ifstream mounts(proc / "mountinfo");
  for (std::string line; std::getline(mounts, line);) {
    const auto fields = split(line, ' ');
    if (fields.size() < 10) continue;
    const std::string_view type = fields[fields.size() - 3];
    if (type != "cgroup2" && (type != "cgroup" || !names_cpu(fields.back()))) continue;
    // A container sees only its own part of the hierarchy.
    const fs::path mounted_part = fields[3];
    fs::path group = fields[4];
    for (const auto& step :
         "." / own_group(proc, type == "cgroup2").lexically_relative(mounted_part)) {
      const auto quota = quota_in(group /= step);
      if (quota) tightest = std::min(*quota, tightest.value_or(*quota));
    }
  }
  return tightest;
}

std::vector<int> core_numbers() {
  cpu_set_t allowed;
  CPU_ZERO(&allowed);
  sched_getaffinity(0, sizeof allowed, &allowed);
  std::vector<int> numbers;
  for (int core = 0; core < CPU_SETSIZE; ++core) {
    if (CPU_ISSET(core, &allowed)) numbers.push_back(core);
  }
  return numbers;
}

int usable_cores() {
  const auto cores = static_cast<double>(core_numbers().size());
  const double paid_for = std::ceil(cpu_quota("/proc/self").value_or(cores));
  return static_cast<int>(std::max(1.0, std::min(cores, paid_for)));
}

}  // namespace snakepit
