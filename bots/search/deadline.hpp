#pragma once

#include <atomic>
#include <chrono>
#include <ctime>
#include <optional>

namespace snakepit {

inline std::chrono::nanoseconds thread_cpu_time() {
  timespec time{};
  clock_gettime(CLOCK_THREAD_CPUTIME_ID, &time);
  return std::chrono::seconds(time.tv_sec) + std::chrono::nanoseconds(time.tv_nsec);
}

// When a search must stop, whatever is left of its budget. By default, never.
struct Deadline {
  std::optional<std::chrono::steady_clock::time_point> at;
  // Another thread sets it once the answer is no longer wanted.
  const std::atomic<bool>* called_off = nullptr;
  // It goes on past `at` until thread_cpu_time() reads this, so that a busy machine costs it
  // nothing.
  std::optional<std::chrono::nanoseconds> cpu_at{};

  bool passed() const {
    return (called_off != nullptr && *called_off) ||
           (at && std::chrono::steady_clock::now() >= *at &&
            (!cpu_at || thread_cpu_time() >= *cpu_at));
  }
};

}  // namespace snakepit
