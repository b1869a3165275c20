#pragma once

#include <functional>
#include <optional>

#include "snakepit/server/process/cpu_usage.hpp"

namespace snakepit {

// Tells a program that is slow from one that this machine is keeping from running.
class CpuMeter {
 public:
  // Only a thorough look is sure to find a child that has just been started, or a thread that
  // only seems asleep.
  using Measure = std::function<CpuUsage(bool thorough)>;

  explicit CpuMeter(Measure measure) : measure_(std::move(measure)) {}

  // The program is about to be asked for a move, which may take `allowed`.
  void begin_turn(TimePoint now, Duration allowed);
  // For a turn whose time is up: how long to wait before asking again, or zero if the program is
  // late. It is waited for while it has had less CPU time than allowed, and is held up.
  Duration overtime();

 private:
  bool is_held_up(const CpuUsage& usage) const;

  Measure measure_;
  CpuUsage before_;
  std::optional<CpuUsage> last_look_;
  Duration allowed_{0};
  bool held_up_ = false;
};

}  // namespace snakepit
