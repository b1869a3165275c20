#pragma once

#include <deque>

#include "snakepit/server/code/builds.hpp"
#include "snakepit/server/referee/runner.hpp"

namespace snakepit {

struct CheckResult {
  // It made every move that it was asked for. It may still have a problem, such as stray output.
  bool ok = false;
  std::string problem;
  std::string log;
  // The same, line by line.
  SeatLog seat_log;
  std::optional<Replay> replay;
  // Set if it could not be checked.
  std::optional<HostError> host_trouble;
};

struct Check {
  Entry entry;
  Rules rules;
  Seed seed = 1;
  // Enough for a few meals.
  int ticks = 200;
  std::optional<int> tick_ms;
};

// Tries bots out in short games, a few at a time. No `done` is called from inside a method.
class Checks {
 public:
  using Done = std::function<void(const CheckResult&)>;

  Checks(Clock& clock, Runner& runner, Builds& builds, int at_once)
      : clock_(clock), runner_(runner), builds_(builds), at_once_(at_once) {}

  void play(Check check, Done done);
  // Here, the bot is built before it takes a place, so that an endless build holds up nobody's
  // game.
  void build_and_play(Check check, LoadSource load, Done done);

 private:
  void start_what_fits();

  Clock& clock_;
  Runner& runner_;
  Builds& builds_;
  int at_once_;
  int playing_ = 0;
  std::deque<std::pair<Check, Done>> waiting_;
};

}  // namespace snakepit
