#include "snakepit/server/process/process_tree.hpp"

#include <algorithm>
#include <utility>

#include "snakepit/server/process/proc_files.hpp"

namespace snakepit {

std::vector<pid_t> ProcessTree::descendants_of(pid_t ancestor) {
  refresh();
  std::vector<pid_t> found{ancestor};
  for (std::size_t i = 0; i < found.size() && i <= parents_.size(); ++i) {
    const auto [first, end] = children_.equal_range(found[i]);
    for (auto child = first; child != end; ++child) found.push_back(child->second);
  }
  return {found.begin() + 1, found.end()};
}

void ProcessTree::refresh() {
  const TimePoint now = std::chrono::steady_clock::now();
  const pid_t newest = proc::newest_task();
  // Some containers make that number up, so it is not trusted for long.
  if (newest == newest_task_ && now < stale_at_) return;

  std::vector<pid_t> living = proc::processes();
  std::ranges::sort(living);
  std::map<pid_t, pid_t> parents;
  for (const pid_t process : living) {
    // A process gets a new parent only when its own has ended.
    const auto known = parents_.find(process);
    if (known != parents_.end() && std::ranges::binary_search(living, known->second)) {
      parents.insert(*known);
    } else if (const auto status = proc::status_of(process, process)) {
      parents[process] = status->parent;
    }
  }
  parents_ = std::move(parents);
  children_.clear();
  for (const auto& [process, parent] : parents_) children_.emplace(parent, process);
  newest_task_ = newest;
  stale_at_ = now + std::chrono::milliseconds(250);
}

}  // namespace snakepit
