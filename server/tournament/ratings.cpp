#include "snakepit/server/tournament/ratings.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

namespace snakepit {
namespace {

// One sweep of Newman's iteration ("Efficient computation of rankings from pairwise comparisons").
void improve_strengths(const Meetings& meetings, std::vector<double>& strengths) {
  double log_sum = 0;
  for (std::size_t player = 0; player < meetings.size(); ++player) {
    const double own = strengths[player];
    double for_it = 0.5 / (own + 1);
    double against_it = for_it;
    for (const auto& [rival, record] : meetings[player]) {
      const double together = own + strengths[rival];
      for_it += record.points() * strengths[rival] / together;
      against_it += (static_cast<double>(record.games()) - record.points()) / together;
    }
    strengths[player] = for_it / against_it;
    log_sum += std::log(strengths[player]);
  }
  const double mean = std::exp(log_sum / static_cast<double>(meetings.size()));
  for (double& strength : strengths) strength /= mean;
}

}  // namespace

std::vector<Rating> rate_players(const Meetings& meetings) {
  std::vector<double> strengths(meetings.size(), 1);
  const auto is_close = [](double now, double before) { return std::abs(now / before - 1) < 1e-6; };
  for (int sweep = 0; sweep < 200; ++sweep) {
    const std::vector<double> before = strengths;
    improve_strengths(meetings, strengths);
    if (std::ranges::equal(strengths, before, is_close)) break;
  }

  constexpr double elo_per_log = 400 / std::numbers::ln10;
  std::vector<Rating> ratings;
  for (std::size_t player = 0; player < meetings.size(); ++player) {
    const double own = strengths[player];
    const auto variance = [&](double rival) {
      return own * rival / ((own + rival) * (own + rival));
    };
    double information = variance(1);
    for (const auto& [rival, record] : meetings[player]) {
      information += static_cast<double>(record.games()) * variance(strengths[rival]);
    }
    ratings.push_back({std::round(1500 + elo_per_log * std::log(own)),
                       std::round(1.96 * elo_per_log / std::sqrt(information))});
  }
  return ratings;
}

}  // namespace snakepit
