#pragma once

#include <utility>
#include <vector>

namespace snakepit {

struct SwissPlayer {
  int entrant = 0;
  double points = 0;
  int byes = 0;
  // In ascending order, once for each meeting.
  std::vector<int> rivals;
};

using SwissPairs = std::vector<std::pair<int, int>>;

// Pairs the entrants of a field that is ranked best first, and lists the pairs in that order. One
// of an odd field is left out, for the bye. Each aim comes before all those after it:
//   the fewest rematches;
//   the bye for a player with the fewest;
//   rematches between those who have met least often;
//   the bye for the lowest player;
//   similar points, and then similar places. In a large field only near places are tried for this.
SwissPairs pair_swiss_round(const std::vector<SwissPlayer>& field);

}  // namespace snakepit
