// Everybody meets everybody else.
#include "snakepit/server/tournament/formats.hpp"

namespace snakepit {
namespace {

class RoundRobin final : public Format {
 public:
  explicit RoundRobin(const Definition& definition)
      : definition_(definition),
        players_(std::ssize(definition.players)),
        pairings_(players_ * (players_ - 1) / 2) {}

  std::optional<Stage> next_stage(const Scoreboard& /*board*/) override {
    if (std::exchange(dealt_, true)) return std::nullopt;
    return Stage{pairings_ * fixtures_per_pairing(definition_), [this](long fixture) {
                   const auto [first, second] = pairing(fixture % pairings_);
                   return pairing_tables(definition_, first, second, fixture / pairings_);
                 }};
  }

  std::vector<RankKey> rank_keys(const Scoreboard& board) const override {
    std::vector<RankKey> keys;
    for (int player = 0; player < players_; ++player) {
      const EntrantRecord& record = board.entrants[player];
      double among_equals = 0;
      for (const auto& [rival, games] : board.meetings[player]) {
        if (board.entrants[rival].micro_points == record.micro_points)
          among_equals += games.points();
      }
      RankKey& key = keys.emplace_back(performance(definition_.rules, record));
      key.insert(key.begin(), {record.points(), among_equals});
    }
    return keys;
  }

  long most_matches() const override { return pairings_ * definition_.games; }

 private:
  // The circle method: within a round nobody plays twice. Each player of an odd circle sits out
  // once, or meets the one player who stands outside it.
  std::pair<int, int> pairing(long number) const {
    const long circle = players_ - 1 + players_ % 2;
    const long round = number / (players_ / 2);
    const long step = number % (players_ / 2) + players_ % 2;
    if (step == 0) return {round, circle};
    return {(round + step) % circle, (round + circle - step) % circle};
  }

  const Definition& definition_;
  long players_;
  long pairings_;
  bool dealt_ = false;
};

}  // namespace

std::unique_ptr<Format> make_round_robin(const Definition& definition) {
  return std::make_unique<RoundRobin>(definition);
}

}  // namespace snakepit
