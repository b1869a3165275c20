#include "snakepit/server/cli/progress.hpp"

#include <iostream>

#include <fmt/format.h>
#include <unistd.h>

namespace snakepit {

ProgressBar::ProgressBar() : on_terminal_(isatty(STDERR_FILENO) == 1) {}

ProgressBar::~ProgressBar() {
  if (on_terminal_) std::cerr << "\x1b[K";
}

void ProgressBar::show(long done, long total) {
  if (!on_terminal_ || done == 0) return;
  const TimePoint now = std::chrono::steady_clock::now();
  if (now < next_draw_) return;
  next_draw_ = now + std::chrono::milliseconds(100);
  total = std::max(total, done);
  constexpr long width = 30;
  const long filled = width * done / total;
  const double seconds = std::chrono::duration<double>(now - began_).count();
  // The cursor goes back to the start, so that a log line replaces the bar.
  std::cerr << fmt::format("{:█<{}}{:░<{}} {}/{}, {:.0f} s left\x1b[K\r", "", filled, "",
                           width - filled, done, total, seconds * (total - done) / done);
}

}  // namespace snakepit
