// Best of N, and the loser is out. The order of the file is the seeding.
#include <fmt/format.h>
#include <nlohmann/json.hpp>

#include "snakepit/server/tournament/formats.hpp"

namespace snakepit {
namespace {

constexpr int nobody = -1;

class Knockout final : public Format {
 public:
  explicit Knockout(const Definition& definition)
      : definition_(definition), rounds_won_(definition.players.size()) {
    // The first seed meets the last, and cannot meet the second before the final.
    std::vector<int> draw{0};
    while (draw.size() < rounds_won_.size()) {
      std::vector<int> doubled;
      for (const int seed : draw) {
        const int rival = 2 * static_cast<int>(draw.size()) - 1 - seed;
        doubled.insert(doubled.end(), {seed, rival < std::ssize(rounds_won_) ? rival : nobody});
      }
      draw = std::move(doubled);
    }
    begin_round(draw);
  }

  // A stage is one more fixture for each tie that is still open.
  std::optional<Stage> next_stage(const Scoreboard& board) override {
    for (;;) {
      std::vector<int> winners;
      open_.clear();
      for (Tie& tie : rounds_.back()) {
        if (tie.winner == nobody) decide(tie, board);
        if (tie.winner == nobody) open_.push_back(tie);
        winners.push_back(tie.winner);
      }
      if (!open_.empty()) break;
      if (winners.size() == 1) return std::nullopt;
      begin_round(winners);
    }
    return Stage{std::ssize(open_), [this, game = fixtures_in_round_++](long tie) {
                   return pairing_tables(definition_, open_[tie].first, open_[tie].second, game);
                 }};
  }

  std::vector<RankKey> rank_keys(const Scoreboard& /*board*/) const override {
    std::vector<RankKey> keys;
    keys.reserve(rounds_won_.size());
    for (const int won : rounds_won_) keys.push_back({static_cast<double>(won)});
    return keys;
  }

  std::string round_of(long /*fixture*/) const override {
    const std::size_t ties = rounds_.back().size();
    const std::string name = ties == 1 ? "Final" : (ties == 2 ? "Semi-finals" : "Quarter-finals");
    return (ties > 4 ? fmt::format("Last {}", 2 * ties) : name) +
           games_of_fixture(definition_, fixtures_in_round_ - 1);
  }

  long most_matches() const override { return (std::ssize(rounds_won_) - 1) * definition_.games; }

  void describe(Json& report, const Scoreboard& board) const override {
    const auto name = [&](int player) {
      return player == nobody ? Json() : Json(definition_.players[player].name);
    };
    for (const auto& round : rounds_) {
      Json& ties = report["bracket"].emplace_back();
      for (const Tie& tie : round) {
        const HeadToHead games = games_of(tie, board);
        ties.push_back({{"players", Json::array({name(tie.first), name(tie.second)})},
                        {"wins", {games.wins, games.losses}},
                        {"winner", name(tie.winner)}});
        if (!tie.tie_break.empty()) ties.back()["tie_break"] = tie.tie_break;
      }
    }
  }

 private:
  struct Tie {
    int first = nobody;
    int second = nobody;
    int winner = nobody;
    // What the winner had, if the games were level.
    std::string tie_break;
  };

  static HeadToHead games_of(const Tie& tie, const Scoreboard& board) {
    const auto& rivals = board.meetings[tie.first];
    if (!rivals.contains(tie.second)) return {};
    // A game that neither came to is a loss for both, and so a win for neither.
    const HeadToHead own = rivals.at(tie.second);
    const long lost = board.meetings[tie.second].at(tie.first).wins;
    return {own.wins, own.games() - own.wins - lost, lost};
  }

  void begin_round(const std::vector<int>& players) {
    auto& round = rounds_.emplace_back();
    for (std::size_t i = 0; i < players.size(); i += 2)
      round.push_back({players[i], players[i + 1]});
    fixtures_in_round_ = 0;
  }

  void decide(Tie& tie, const Scoreboard& board) {
    const HeadToHead games = games_of(tie, board);
    const long lead = games.wins - games.losses;
    const long left = definition_.games - games.games();
    if (tie.second != nobody && left > 0 && std::abs(lead) <= left) return;
    const auto claim = [&](int player, long its_lead) {
      return std::tuple{its_lead, performance(definition_.rules, board.entrants[player]), -player};
    };
    const bool first_wins =
        tie.second == nobody || claim(tie.first, lead) > claim(tie.second, -lead);
    tie.winner = first_wins ? tie.first : tie.second;
    ++rounds_won_[tie.winner];
    if (tie.second == nobody || lead != 0) return;
    tie.tie_break =
        tie_break(board.entrants[tie.winner], board.entrants[first_wins ? tie.second : tie.first]);
  }

  std::string tie_break(const EntrantRecord& winner, const EntrantRecord& loser) const {
    const RankKey won = performance(definition_.rules, winner);
    const RankKey lost = performance(definition_.rules, loser);
    if (won == lost) return "the higher seeding";
    if (won.size() == 1)
      return fmt::format("the higher mean score so far, {:.1f} to {:.1f}", won[0], lost[0]);
    if (won[0] != lost[0])
      return fmt::format("more boards filled so far, {:.0f}% to {:.0f}%", 100 * won[0],
                         100 * lost[0]);
    if (won[1] != lost[1])
      return fmt::format("fewer moves to fill the board so far, {:.1f} to {:.1f}", -won[1],
                         -lost[1]);
    return fmt::format("the longer snake so far, {:.1f} to {:.1f}", won[2], lost[2]);
  }

  const Definition& definition_;
  std::vector<int> rounds_won_;
  std::vector<std::vector<Tie>> rounds_;
  std::vector<Tie> open_;
  long fixtures_in_round_ = 0;
};

}  // namespace

std::unique_ptr<Format> make_knockout(const Definition& definition) {
  return std::make_unique<Knockout>(definition);
}

}  // namespace snakepit
