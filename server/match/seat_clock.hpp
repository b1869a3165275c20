#pragma once

#include <cstdint>

#include "snakepit/server/match/player.hpp"

namespace snakepit {

// The time that one seat has for its move in the current tick.
class SeatClock {
 public:
  enum class State : std::uint8_t { stopped, held, running, run_out };

  // The player cannot be asked yet, and that is not its fault.
  void hold() { state_ = State::held; }
  void start(TimePoint now, TimePoint deadline);
  void stop() { state_ = State::stopped; }
  // Returns true once, when the time is up. Time that this machine took is first given back.
  bool runs_out(TimePoint now, Player& player);

  State state() const { return state_; }
  bool is_open() const { return state_ == State::held || state_ == State::running; }
  TimePoint started() const { return started_; }
  TimePoint deadline() const { return deadline_; }
  Duration allowed() const { return allowed_; }

 private:
  State state_ = State::stopped;
  TimePoint started_;
  TimePoint deadline_;
  Duration allowed_{0};
  bool looked_ = false;
};

}  // namespace snakepit
