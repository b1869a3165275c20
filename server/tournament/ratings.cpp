#include "snakepit/server/tournament/ratings.hpp"

#include <cmath>
#include <map>
#include <numbers>

#include "snakepit/server/statistics/bradley_terry.hpp"

namespace snakepit {

std::vector<Rating> rate_players(const Meetings& meetings) {
  // Only those with a game are fitted, so that the others' vagueness does not blur the mean.
  std::map<int, int> fitted;
  const auto number_of = [&](int player) {
    return fitted.try_emplace(player, fitted.size()).first->second;
  };
  std::vector<PairedGames> pairs;
  for (int player = 0; player < std::ssize(meetings); ++player) {
    for (const auto& [rival, own] : meetings[player]) {
      if (rival <= player) continue;
      // Not own.losses, which has the double forfeits in it.
      const long lost = meetings[rival].at(player).wins;
      if (own.wins + own.draws + lost == 0) continue;
      pairs.push_back({number_of(player), number_of(rival), static_cast<double>(own.wins),
                       static_cast<double>(own.draws), static_cast<double>(lost)});
    }
  }
  const std::vector<Strength> strengths = fit_strengths(static_cast<int>(fitted.size()), pairs);

  const auto on_elo_scale = [](const Strength& strength) {
    constexpr double elo_per_log = 400 / std::numbers::ln10;
    return Rating{std::round(1500 + elo_per_log * strength.value),
                  std::round(1.96 * elo_per_log * std::sqrt(strength.variance))};
  };
  // As vague as one game with an average player would leave it.
  std::vector<Rating> ratings(meetings.size(), on_elo_scale({.variance = 4}));
  for (const auto& [player, number] : fitted) ratings[player] = on_elo_scale(strengths[number]);
  return ratings;
}

}  // namespace snakepit
