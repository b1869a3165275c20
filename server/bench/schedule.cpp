#include "snakepit/server/bench/schedule.hpp"

namespace snakepit {

std::optional<BenchSchedule::Ticket> BenchSchedule::next() {
  if (next_.tally < tallies_.size() && (next_.game == games_ || tallies_[next_.tally].is_decided()))
    next_ = {.tally = next_.tally + 1};
  if (next_.tally == tallies_.size()) return std::nullopt;
  const int game = next_.game++;
  return Ticket{next_.tally, game, seed_of(game)};
}

// Game 0 has the bench's own seed. Benches with nearby seeds share no games.
Seed BenchSchedule::seed_of(int game) const {
  return first_seed_ + static_cast<Seed>(game) * 0x9E3779B97F4A7C15;
}

void BenchSchedule::add(const Ticket& ticket, std::vector<BenchGame> games) {
  Tally& tally = tallies_[ticket.tally];
  if (!tally.sprt) return tally.add(ticket.seed, games);
  early_[{ticket.tally, ticket.game}] = std::move(games);
  while (!tally.is_decided()) {
    const auto due = early_.extract({ticket.tally, tally.games()});
    if (!due) return;
    tally.add(seed_of(static_cast<int>(tally.games())), due.mapped());
  }
}

long BenchSchedule::counted() const {
  long count = 0;
  for (const Tally& tally : tallies_) count += tally.games();
  return count;
}

long BenchSchedule::total() const {
  long count = 0;
  for (const Tally& tally : tallies_) count += tally.is_decided() ? tally.games() : games_;
  return count;
}

}  // namespace snakepit
