#pragma once

#include <map>

#include "snakepit/server/bench/tally.hpp"

namespace snakepit {

// Hands out the games of a bench, and counts their results. For one thread at a time.
class BenchSchedule {
 public:
  struct Ticket {
    std::size_t tally = 0;
    int game = 0;
    Seed seed = 0;
  };

  // Each tally gets `games` games, or fewer if its sequential test is decided.
  BenchSchedule(std::vector<Tally>& tallies, int games, Seed first_seed)
      : tallies_(tallies), games_(games), first_seed_(first_seed) {}

  // Empty when there is none left to begin.
  std::optional<Ticket> next();
  const Rules& rules_of(const Ticket& ticket) const { return tallies_[ticket.tally].rules; }
  void add(const Ticket& ticket, std::vector<BenchGame> games);

  long counted() const;
  // It shrinks when a test is decided.
  long total() const;

 private:
  Seed seed_of(int game) const;

  std::vector<Tally>& tallies_;
  int games_;
  Seed first_seed_;
  Ticket next_;
  // A sequential test takes the games in order. Short ones end first, and would mislead it.
  std::map<std::pair<std::size_t, long>, std::vector<BenchGame>> early_;
};

}  // namespace snakepit
