#pragma once

#include <vector>

namespace snakepit {

// The games between two players.
struct PairedGames {
  int first = 0;
  int second = 0;
  double first_wins = 0;
  double draws = 0;
  double second_wins = 0;

  double games() const { return first_wins + draws + second_wins; }
};

// In log odds, from the mean of all the players.
struct Strength {
  double value = 0;
  double variance = 0;
};

// Every player must have a game, and no pair may be listed twice. A draw is half a win. The work
// grows with players times pairs, to seconds for thousands of players.
std::vector<Strength> fit_strengths(int players, const std::vector<PairedGames>& pairs);

}  // namespace snakepit
