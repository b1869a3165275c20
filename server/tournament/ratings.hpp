#pragma once

#include <vector>

#include <boost/container/flat_map.hpp>

namespace snakepit {

// One player's games against one rival.
struct HeadToHead {
  long wins = 0;
  long draws = 0;
  long losses = 0;

  void operator+=(const HeadToHead& more) {
    *this = {wins + more.wins, draws + more.draws, losses + more.losses};
  }
  long games() const { return wins + draws + losses; }
  double points() const { return static_cast<double>(wins) + static_cast<double>(draws) / 2; }
};

// For each player, its record against each rival that it has met.
// Flat, since the referee copies it for each report.
using Meetings = std::vector<boost::container::flat_map<int, HeadToHead>>;

struct Rating {
  double elo = 0;
  // Half of the 95% interval for its distance from the mean.
  double margin = 0;
};

// Bradley-Terry ratings on the Elo scale, with a mean of 1500. A game that both lost is left out.
// For thousands of players it takes seconds, so it is not for the referee's thread.
std::vector<Rating> rate_players(const Meetings& meetings);

}  // namespace snakepit
