#pragma once

#include <atomic>
#include <chrono>
#include <optional>

namespace snakepit {

// When a search must stop, whatever is left of its budget. By default, never.
struct Deadline {
  std::optional<std::chrono::steady_clock::time_point> at;
  // Another thread sets it once the answer is no longer wanted.
  const std::atomic<bool>* called_off = nullptr;

  bool passed() const {
    return (called_off != nullptr && *called_off) ||
           (at && std::chrono::steady_clock::now() >= *at);
  }
};

}  // namespace snakepit
