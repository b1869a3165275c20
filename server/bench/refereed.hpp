#pragma once

#include <set>

#include "snakepit/server/bench/tally.hpp"
#include "snakepit/server/referee/runner.hpp"

namespace snakepit {

// A bench with outside bots in it, whose games are lockstep matches.
class RefereedBench {
 public:
  struct Settings {
    std::vector<Entry> bots;
    Timing timing;
    Seed first_seed = 0;
    int games = 0;
    int at_once = 1;
  };

  // `on_game` is told how many games have been played.
  RefereedBench(Runner& runner, Settings settings, std::vector<Tally>& tallies,
                std::function<void(long)> on_game);

  void start_games();
  bool finished() const { return played_ == std::ssize(tallies_) * settings_.games; }
  // It plays no more once this is set.
  const std::optional<HostError>& host_trouble() const { return host_trouble_; }

 private:
  void count(const MatchRecord& record, Tally& tally);

  Runner& runner_;
  Settings settings_;
  std::vector<Tally>& tallies_;
  std::function<void(long)> on_game_;
  long started_ = 0;
  long played_ = 0;
  std::set<int> warned_about_;
  std::optional<HostError> host_trouble_;
};

}  // namespace snakepit
