#pragma once

#include <chrono>
#include <filesystem>
#include <functional>

namespace snakepit {

// Makes the writers of one data folder take turns. SQLite's own lock has no queue, so a tournament
// that commits without a pause would keep every other process out.
class Turnstile {
 public:
  explicit Turnstile(const std::filesystem::path& folder);
  Turnstile(const Turnstile&) = delete;
  Turnstile& operator=(const Turnstile&) = delete;
  ~Turnstile();

  // While `take_lock` waits, no other writer can begin anew. After `patience` it runs regardless.
  void pass(std::chrono::milliseconds patience, const std::function<void()>& take_lock) const;

 private:
  int folder_;
};

}  // namespace snakepit
