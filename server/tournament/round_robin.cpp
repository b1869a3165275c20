// Everybody meets everybody else.
#include <fmt/format.h>

#include "snakepit/server/tournament/formats.hpp"

namespace snakepit {
namespace {

class RoundRobin final : public Format {
 public:
  explicit RoundRobin(const Definition& definition)
      : definition_(definition),
        players_(std::ssize(definition.players)),
        founders_(definition.founders()),
        each_(fixtures_per_pairing(definition)),
        most_matches_(pairs_of(std::ssize(definition.current_players())) * definition.games) {}

  std::optional<Stage> next_stage(const Scoreboard& /*board*/) override {
    if (std::exchange(dealt_, true)) return std::nullopt;
    return Stage{pairs_of(players_) * each_, [this](long fixture) { return tables_of(fixture); }};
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

  std::string round_of(long fixture) const override {
    const bool is_late = fixture >= pairs_of(founders_) * each_;
    return is_late ? fmt::format("Late game {}", fixture - pairs_of(founders_) * each_ + 1)
                   : fmt::format("Round {}", fixture / (founders_ / 2) + 1);
  }

  long most_matches() const override { return most_matches_; }

 private:
  static long pairs_of(long players) { return players * (players - 1) / 2; }

  // The founders' fixtures come first. Then each late entrant meets all who came before it.
  Tables tables_of(long fixture) const {
    const long pairings = pairs_of(founders_);
    if (fixture < pairings * each_) {
      const auto [first, second] = pairing(fixture % pairings);
      return pairing_tables(definition_, first, second, fixture / pairings);
    }
    int late = static_cast<int>(founders_);
    while (fixture >= pairs_of(late + 1) * each_) ++late;
    const long own = fixture - pairs_of(late) * each_;
    return pairing_tables(definition_, late, static_cast<int>(own % late), own / late);
  }

  // The circle method: within a round nobody plays twice. Each player of an odd circle sits out
  // once, or meets the one player who stands outside it.
  std::pair<int, int> pairing(long number) const {
    const long circle = founders_ - 1 + founders_ % 2;
    const long round = number / (founders_ / 2);
    const long step = number % (founders_ / 2) + founders_ % 2;
    if (step == 0) return {round, circle};
    return {(round + step) % circle, (round + circle - step) % circle};
  }

  const Definition& definition_;
  long players_;
  long founders_;
  long each_;
  long most_matches_;
  bool dealt_ = false;
};

}  // namespace

std::unique_ptr<Format> make_round_robin(const Definition& definition) {
  return std::make_unique<RoundRobin>(definition);
}

}  // namespace snakepit
