#pragma once

#include "snakepit/server/runtime/clock.hpp"

namespace snakepit {

// A bar on standard error, if that is a terminal. It is wiped when it is destroyed.
class ProgressBar {
 public:
  ProgressBar();
  ProgressBar(const ProgressBar&) = delete;
  ProgressBar& operator=(const ProgressBar&) = delete;
  ~ProgressBar();

  void show(long done, long total);

 private:
  bool on_terminal_;
  TimePoint began_ = std::chrono::steady_clock::now();
  TimePoint next_draw_;
};

}  // namespace snakepit
