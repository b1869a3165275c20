// A series whose players did not all start together. Those whom one amendment entered race by
// themselves, on the seeds that the founders had, and each game is then counted as one race.
#include <map>

#include "snakepit/server/tournament/formats.hpp"

namespace snakepit {
namespace {

class AmendedSeries final : public Format {
 public:
  explicit AmendedSeries(const Definition& definition)
      : definition_(definition),
        as_one_(make_series(definition)),
        groups_(definition.roster.value().amendments + 1) {
    for (int player = 0; player < std::ssize(definition.players); ++player) {
      if (!definition.plays(player)) continue;
      groups_[definition.roster->entered_by[player]].push_back(player);
      ++playing_;
    }
  }

  std::optional<Stage> next_stage(const Scoreboard& /*board*/) override {
    if (std::exchange(dealt_, true)) return std::nullopt;
    return Stage{std::ssize(groups_) * definition_.games, [this](long fixture) {
                   const auto& group = groups_[fixture / definition_.games];
                   return group.empty() ? Tables{} : Tables{group};
                 }};
  }

  long dice_of(long fixture) const override { return fixture % definition_.games; }

  void count(Scoreboard& board, long fixture, const Tables& tables,
             const FixtureResults& results) override {
    const long game = dice_of(fixture);
    auto& [seated, race] = waiting_[game];
    seated.insert(seated.end(), tables[0].begin(), tables[0].end());
    race.insert(race.end(), results[0].begin(), results[0].end());
    if (std::ssize(seated) < playing_) return;
    for (PlayerResult& own : race) {
      const Merit merit = merit_of(definition_.rules, own);
      own.rank = 1 + static_cast<int>(std::ranges::count_if(race, [&](const PlayerResult& rival) {
                   return merit_of(definition_.rules, rival) > merit;
                 }));
    }
    board.add(game, seated, race);
    waiting_.erase(game);
  }

  std::vector<RankKey> rank_keys(const Scoreboard& board) const override {
    return as_one_->rank_keys(board);
  }

  long most_matches() const override {
    return definition_.games *
           (std::ssize(groups_) - std::ranges::count_if(groups_, &Group::empty));
  }

 private:
  using Group = std::vector<int>;

  const Definition& definition_;
  std::unique_ptr<Format> as_one_;
  // The players of each amendment.
  std::vector<Group> groups_;
  int playing_ = 0;
  // The games that not every group has played yet.
  std::map<long, std::pair<Group, std::vector<PlayerResult>>> waiting_;
  bool dealt_ = false;
};

}  // namespace

std::unique_ptr<Format> make_amended_series(const Definition& definition) {
  return std::make_unique<AmendedSeries>(definition);
}

}  // namespace snakepit
