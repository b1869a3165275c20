#include "snakepit/server/tournament/ladder_pairing.hpp"

#include <cmath>

#include "snakepit/protocol/text/text.hpp"

namespace snakepit {
namespace {

// A margin says little before this many games.
constexpr long fewest_telling_games = 10;
constexpr double narrow_margin = 70;
// A rival this far off in rating is as good a choice as a near one that was met once more.
constexpr double elo_for_a_meeting = 100;

// The free current version with the highest worth. One without a worth is passed over.
template <typename Worth>
std::optional<int> worthiest(std::span<const LadderPlayer> players, const BusyEntrants& busy,
                             Worth worth_of) {
  std::optional<int> best;
  std::optional<double> highest;
  for (int place = 0; place < std::ssize(players); ++place) {
    if (!players[place].is_current || busy.contains(players[place].name)) continue;
    const std::optional<double> worth = worth_of(place);
    if (worth <= highest) continue;
    highest = worth;
    best = place;
  }
  return best;
}

}  // namespace

std::optional<int> least_known(std::span<const LadderPlayer> players, const BusyEntrants& busy,
                               int most_games) {
  return worthiest(players, busy, [&](int place) -> std::optional<double> {
    constexpr double above_any_margin = 1e6;
    const long games = players[place].record.games();
    const double margin = players[place].rating.margin;
    if (games >= most_games) return std::nullopt;
    if (games < fewest_telling_games) return above_any_margin - static_cast<double>(games);
    return margin > narrow_margin ? std::optional{margin} : std::nullopt;
  });
}

std::optional<int> best_rival(std::span<const LadderPlayer> players, const LadderPlayer& player,
                              const BusyEntrants& busy, Dice dice) {
  return worthiest(players, busy, [&](int place) -> std::optional<double> {
    const LadderPlayer& rival = players[place];
    if (lowercase(rival.name) == lowercase(player.name)) return std::nullopt;
    const auto met = player.meetings.find(place);
    const long meetings = met == player.meetings.end() ? 0 : met->second.games();
    const double distance = std::abs(rival.rating.elo - player.rating.elo) / elo_for_a_meeting;
    return dice.below(100) / 100.0 - distance - static_cast<double>(meetings);
  });
}

}  // namespace snakepit
