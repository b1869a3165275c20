// Each round pairs players on similar points who have not met.
#include <numeric>

#include "snakepit/server/tournament/formats.hpp"

namespace snakepit {
namespace {

// Reorders the players from `first` on so that neighbours have not met, moving them as little as it
// can. It gives up when the budget is spent.
bool pair_strangers(std::vector<int>& order, std::size_t first, const Meetings& meetings,
                    int& budget) {
  if (first == order.size()) return true;
  const auto partner = order.begin() + static_cast<long>(first) + 1;
  for (auto candidate = partner; candidate != order.end() && --budget > 0; ++candidate) {
    if (meetings[order[first]].contains(*candidate)) continue;
    std::rotate(partner, candidate, candidate + 1);
    if (pair_strangers(order, first + 2, meetings, budget)) return true;
    std::rotate(partner, partner + 1, candidate + 1);
  }
  return false;
}

class Swiss final : public Format {
 public:
  explicit Swiss(const Definition& definition)
      : definition_(definition), byes_(definition.players.size()) {}

  std::optional<Stage> next_stage(const Scoreboard& board) override {
    if (round_ == definition_.rounds) return std::nullopt;
    ++round_;
    const std::vector<RankKey> keys = rank_keys(board);
    order_.resize(byes_.size());
    std::iota(order_.begin(), order_.end(), 0);
    std::ranges::stable_sort(order_, std::greater{},
                             [&](int player) -> auto& { return keys[player]; });
    if (order_.size() % 2 == 1) {
      // The lowest of those who have had the fewest.
      const auto resting = std::ranges::min_element(order_.rbegin(), order_.rend(), {},
                                                    [&](int player) { return byes_[player]; });
      ++byes_[*resting];
      order_.erase(std::next(resting).base());
    }
    // If it cannot be done, neighbours meet again.
    int budget = 200'000;
    pair_strangers(order_, 0, board.meetings, budget);

    const long pairs = std::ssize(order_) / 2;
    return Stage{pairs * fixtures_per_pairing(definition_), [this, pairs](long fixture) {
                   const long place = 2 * (fixture % pairs);
                   return pairing_tables(definition_, order_[place], order_[place + 1],
                                         fixture / pairs);
                 }};
  }

  std::vector<RankKey> rank_keys(const Scoreboard& board) const override {
    const auto points = [&](int player) {
      return board.entrants[player].points() + bye_points(player);
    };
    std::vector<RankKey> keys;
    for (int player = 0; player < std::ssize(byes_); ++player) {
      double rivals_points = 0;
      for (const auto& meeting : board.meetings[player]) rivals_points += points(meeting.first);
      RankKey& key = keys.emplace_back(performance(definition_.rules, board.entrants[player]));
      key.insert(key.begin(), {points(player), rivals_points});
    }
    return keys;
  }

  long most_matches() const override {
    return std::ssize(byes_) / 2 * definition_.rounds * definition_.games;
  }

  double bye_points(int entrant) const override {
    return static_cast<double>(byes_[entrant]) * definition_.games;
  }

 private:
  const Definition& definition_;
  std::vector<int> byes_;
  std::vector<int> order_;
  int round_ = 0;
};

}  // namespace

std::unique_ptr<Format> make_swiss(const Definition& definition) {
  return std::make_unique<Swiss>(definition);
}

}  // namespace snakepit
