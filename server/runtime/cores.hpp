#pragma once

#include <filesystem>
#include <optional>
#include <vector>

namespace snakepit {

// The numbers of the cores that this thread may run on.
std::vector<int> core_numbers();

// The cores that this process may run on, or fewer if a container's CPU quota pays for fewer.
int usable_cores();

// The tightest quota of a process's control groups, in cores. `proc` is its folder under /proc.
std::optional<double> cpu_quota(const std::filesystem::path& proc);

}  // namespace snakepit
