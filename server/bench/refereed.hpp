#pragma once

#include <set>

#include "snakepit/server/bench/schedule.hpp"
#include "snakepit/server/referee/runner.hpp"

namespace snakepit {

// A bench with outside bots in it, whose games are lockstep matches.
class RefereedBench {
 public:
  struct Settings {
    std::vector<Entry> bots;
    Timing timing;
    int at_once = 1;
  };

  RefereedBench(Runner& runner, Settings settings, BenchSchedule& schedule, Task on_game);

  void start_games();
  // It plays no more once this is set.
  const std::optional<HostError>& host_trouble() const { return host_trouble_; }

 private:
  void count(const MatchRecord& record, const BenchSchedule::Ticket& ticket);

  Runner& runner_;
  Settings settings_;
  BenchSchedule& schedule_;
  Task on_game_;
  int playing_ = 0;
  std::set<int> warned_about_;
  std::optional<HostError> host_trouble_;
};

}  // namespace snakepit
