// Everybody plays on each seed.
#include <numeric>

#include "snakepit/server/tournament/formats.hpp"

namespace snakepit {
namespace {

class Series final : public Format {
 public:
  explicit Series(const Definition& definition)
      : definition_(definition),
        players_(static_cast<int>(definition.players.size())),
        heats_((players_ - 1) / most_in_a_heat(definition.rules) + 1) {}

  std::optional<Stage> next_stage(const Scoreboard& /*board*/) override {
    if (std::exchange(dealt_, true)) return std::nullopt;
    return Stage{definition_.games, [this](long game) { return heats_of(game); }};
  }

  std::vector<RankKey> rank_keys(const Scoreboard& board) const override {
    std::vector<RankKey> keys;
    for (const EntrantRecord& record : board.entrants) {
      RankKey& key = keys.emplace_back(performance(definition_.rules, record));
      key.insert(definition_.rules.ruleset->shared_board ? key.begin() : key.end(),
                 record.points());
    }
    return keys;
  }

  long most_matches() const override { return static_cast<long>(definition_.games) * heats_; }

 private:
  // More players than a match holds are dealt into heats, afresh for each game.
  Tables heats_of(long game) const {
    std::vector<int> order(players_);
    std::iota(order.begin(), order.end(), 0);
    if (heats_ > 1 || definition_.rules.ruleset->shared_board) Dice(game, 0).shuffle<int>(order);
    Tables heats(heats_);
    for (int i = 0; i < players_; ++i) heats[i % heats_].push_back(order[i]);
    return heats;
  }

  const Definition& definition_;
  int players_;
  int heats_;
  bool dealt_ = false;
};

}  // namespace

std::unique_ptr<Format> make_series(const Definition& definition) {
  return std::make_unique<Series>(definition);
}

}  // namespace snakepit
