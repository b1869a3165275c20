// Each round pairs players on similar points who have not met.
#include <map>
#include <numeric>
#include <set>

#include <fmt/format.h>

#include "snakepit/server/tournament/formats.hpp"
#include "snakepit/server/tournament/swiss_pairing.hpp"

namespace snakepit {
namespace {

class Swiss final : public Format {
 public:
  explicit Swiss(const Definition& definition)
      : definition_(definition),
        players_(definition.players.size()),
        pairs_(std::ssize(players_) / 2) {
    for (int entrant = 0; entrant < std::ssize(players_); ++entrant) {
      players_[entrant].entrant = entrant;
    }
  }

  std::optional<Stage> next_stage(const Scoreboard& board) override {
    if (round_ > 0) close_round();
    if (round_++ == definition_.rounds) return std::nullopt;
    const std::vector<RankKey> keys = rank_keys(board);
    for (SwissPlayer& player : players_) player.points = points_of(player.entrant, board);
    ranking_.resize(players_.size());
    std::iota(ranking_.begin(), ranking_.end(), 0);
    std::ranges::stable_sort(ranking_, std::greater{},
                             [&](int player) -> auto& { return keys[player]; });
    return Stage{pairs_ * fixtures_per_pairing(definition_), [this](long fixture) {
                   if (!slots_.contains(fixture % pairs_)) fill_slots();
                   const auto [first, second] = slots_.at(fixture % pairs_);
                   return pairing_tables(definition_, first, second, fixture / pairs_);
                 }};
  }

  void recall(long fixture, int first, int second) override {
    if (first == second || paired_.contains(first) || paired_.contains(second)) return;
    // Undoes the swap of seats.
    const std::vector<int> seats = pairing_tables(definition_, first, second, fixture / pairs_)[0];
    take_slot(fixture % pairs_, {seats[0], seats[1]});
  }

  // Buchholz's tie-break, in which a bye is a meeting with a rival on the player's own points.
  std::vector<RankKey> rank_keys(const Scoreboard& board) const override {
    std::vector<double> points(players_.size());
    for (const SwissPlayer& player : players_) {
      points[player.entrant] = points_of(player.entrant, board);
    }
    std::vector<RankKey> keys;
    for (const SwissPlayer& player : players_) {
      double rivals_points = player.byes * points[player.entrant];
      for (const int rival : player.rivals) rivals_points += points[rival];
      RankKey& key =
          keys.emplace_back(performance(definition_.rules, board.entrants[player.entrant]));
      key.insert(key.begin(), {points[player.entrant], rivals_points});
    }
    return keys;
  }

  std::string round_of(long fixture) const override {
    return fmt::format("Round {}{}", round_, games_of_fixture(definition_, fixture / pairs_));
  }

  long most_matches() const override { return pairs_ * definition_.rounds * definition_.games; }

  double bye_points(int entrant) const override {
    return static_cast<double>(players_[entrant].byes) * definition_.games;
  }

 private:
  double points_of(int entrant, const Scoreboard& board) const {
    return board.entrants[entrant].points() + bye_points(entrant);
  }

  void take_slot(long slot, std::pair<int, int> pair) {
    if (slots_.emplace(slot, pair).second) paired_.insert({pair.first, pair.second});
  }

  SwissPairs pair_all_but(const std::set<int>& left_out) const {
    std::vector<SwissPlayer> field;
    for (const int entrant : ranking_) {
      if (!left_out.contains(entrant)) field.push_back(players_[entrant]);
    }
    return pair_swiss_round(field);
  }

  // The whole field is tried first: the rest of it alone might settle equally good pairings another
  // way, and a resumed round must go on as it began. Stored pairs that do not agree with that were
  // dealt by another release.
  void fill_slots() {
    SwissPairs pairs = pair_all_but({});
    const auto agrees = [&](const auto& slot) { return pairs[slot.first] == slot.second; };
    if (!std::ranges::all_of(slots_, agrees)) pairs = pair_all_but(paired_);
    long slot = 0;
    for (const auto& pair : pairs) {
      if (paired_.contains(pair.first)) continue;
      while (slots_.contains(slot)) ++slot;
      take_slot(slot, pair);
    }
  }

  void close_round() {
    const auto meet = [&](int player, int rival) {
      auto& rivals = players_[player].rivals;
      rivals.insert(std::ranges::upper_bound(rivals, rival), rival);
    };
    for (const auto& [slot, pair] : slots_) {
      meet(pair.first, pair.second);
      meet(pair.second, pair.first);
    }
    for (SwissPlayer& player : players_) player.byes += paired_.contains(player.entrant) ? 0 : 1;
    slots_.clear();
    paired_.clear();
  }

  const Definition& definition_;
  // These two are as they stood when the round began.
  std::vector<SwissPlayer> players_;
  std::vector<int> ranking_;
  long pairs_;
  // The round's pairs, by their place in its schedule. They are made only when one is wanted that
  // was not recalled.
  std::map<long, std::pair<int, int>> slots_;
  std::set<int> paired_;
  int round_ = 0;
};

}  // namespace

std::unique_ptr<Format> make_swiss(const Definition& definition) {
  return std::make_unique<Swiss>(definition);
}

}  // namespace snakepit
