#pragma once

#include <algorithm>
#include <chrono>
#include <string>
#include <thread>
#include <vector>

#include <fmt/format.h>

namespace load {

using Clock = std::chrono::steady_clock;
using Milliseconds = std::chrono::duration<double, std::milli>;

inline constexpr std::chrono::milliseconds tick_length{100};

// When the ticks of one match reached one client. The schedule is taken to be the one on which the
// earliest of them is on time, so lateness includes the socket and the client's own queue.
class Arrivals {
 public:
  void note(int tick) { starts_.push_back(Clock::now() - tick * tick_length); }

  Clock::time_point schedule() const {
    return starts_.empty() ? Clock::time_point{} : std::ranges::min(starts_);
  }

  void add_lateness(std::vector<double>& all, Clock::time_point on_time) const {
    for (const auto start : starts_) all.push_back(Milliseconds(start - on_time).count());
  }

 private:
  std::vector<Clock::time_point> starts_;
};

// The machine's own jitter: how late a thread that does nothing else wakes up.
inline std::vector<double> bare_timer_lateness(Clock::time_point from, Clock::time_point until) {
  std::vector<double> all;
  for (auto due = from; due < until; due += std::chrono::milliseconds(10)) {
    std::this_thread::sleep_until(due);
    all.push_back(Milliseconds(Clock::now() - due).count());
  }
  return all;
}

inline std::string percentiles_json(std::vector<double> all) {
  if (all.empty()) return "null";
  std::ranges::sort(all);
  return fmt::format(R"({{"count":{},"median":{},"p99":{},"worst":{}}})", all.size(),
                     all[all.size() / 2], all[all.size() * 99 / 100], all.back());
}

}  // namespace load
