// The first player meets each of the others, all on the same seeds.
#include "snakepit/server/tournament/formats.hpp"

namespace snakepit {
namespace {

class Gauntlet final : public Format {
 public:
  explicit Gauntlet(const Definition& definition)
      : definition_(definition),
        each_(fixtures_per_pairing(definition)),
        rivals_(std::ssize(definition.current_players()) - 1) {}

  std::optional<Stage> next_stage(const Scoreboard& /*board*/) override {
    if (std::exchange(dealt_, true)) return std::nullopt;
    return Stage{(std::ssize(definition_.players) - 1) * each_, [this](long fixture) {
                   return pairing_tables(definition_, 0, 1 + static_cast<int>(fixture / each_),
                                         dice_of(fixture));
                 }};
  }

  long dice_of(long fixture) const override { return fixture % each_; }

  std::string round_of(long fixture) const override {
    return "Against " + definition_.players[1 + fixture / each_].name +
           games_of_fixture(definition_, dice_of(fixture));
  }

  // On a board of its own, the first player plays the same games against every rival.
  void count(Scoreboard& board, long fixture, const Tables& tables,
             const FixtureResults& results) override {
    Format::count(board, fixture, tables, results);
    if (definition_.rules.ruleset->shared_board) return;
    EntrantRecord& first = board.entrants[0];
    for (Sample* sample : {&first.score, &first.length, &first.moves, &first.moves_when_filled})
      sample->set_repeats(rivals_);
  }

  // By points for each game, since the first player has the most games.
  std::vector<RankKey> rank_keys(const Scoreboard& board) const override {
    std::vector<RankKey> keys;
    for (const EntrantRecord& record : board.entrants) {
      RankKey& key = keys.emplace_back(performance(definition_.rules, record));
      key.insert(key.begin(),
                 record.points() / static_cast<double>(std::max(1L, record.outcomes.games())));
    }
    return keys;
  }

  long most_matches() const override { return rivals_ * definition_.games; }

 private:
  const Definition& definition_;
  long each_;
  long rivals_;
  bool dealt_ = false;
};

}  // namespace

std::unique_ptr<Format> make_gauntlet(const Definition& definition) {
  return std::make_unique<Gauntlet>(definition);
}

}  // namespace snakepit
