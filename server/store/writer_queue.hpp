#pragma once

#include <chrono>
#include <filesystem>
#include <functional>

namespace snakepit {

// Makes the writers of one data folder take turns. SQLite's own lock has no queue, so a tournament
// that commits without a pause would keep every other process out.
class WriterQueue {
 public:
  explicit WriterQueue(const std::filesystem::path& folder);
  WriterQueue(const WriterQueue&) = delete;
  WriterQueue& operator=(const WriterQueue&) = delete;
  ~WriterQueue();

  // While `take_lock` waits, no other writer can begin anew. After `patience` it runs regardless.
  void wait_turn(std::chrono::milliseconds patience, const std::function<void()>& take_lock) const;

 private:
  int folder_;
};

}  // namespace snakepit
