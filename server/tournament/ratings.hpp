#pragma once

#include <map>
#include <vector>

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
using Meetings = std::vector<std::map<int, HeadToHead>>;

struct Rating {
  double elo = 0;
  // Half of the 95% interval, taking the rivals' ratings as known.
  double margin = 0;
};

// Bradley-Terry ratings on the Elo scale, with a mean of 1500. A draw is half a win. Everybody is
// given one draw with an average player, so that a perfect record has a finite rating.
std::vector<Rating> rate_players(const Meetings& meetings);

}  // namespace snakepit
