#include "snakepit/server/tournament/ladder_pairing.hpp"

#include "support/checks.hpp"

namespace snakepit::test {
namespace {

LadderPlayer version_with(const char* name, long games, double elo, double margin) {
  return {name, 1, true, {elo, margin}, {.wins = games}};
}

TEST(LadderPairing, TheNewestComesFirstAndThenTheLeastCertain) {
  const std::vector players{version_with("known", 30, 1500, 60),
                            version_with("vague", 20, 1500, 200),
                            version_with("spent", 60, 1500, 300), version_with("new", 3, 1500, 100),
                            version_with("fair", 20, 1500, 90)};
  EXPECT_EQ(least_known(players, {}, 60), 3);
  EXPECT_EQ(least_known(players, {"new"}, 60), 1);
  EXPECT_EQ(least_known(players, {"new", "vague"}, 60), 4);
  EXPECT_EQ(least_known(players, {"new", "vague", "fair"}, 60), std::nullopt);
}

TEST(LadderPairing, ARivalIsNearInRatingSeldomMetAndCurrent) {
  std::vector players{version_with("ada", 9, 1500, 90), version_with("near", 9, 1520, 90),
                      version_with("far", 9, 1900, 90), version_with("old", 9, 1500, 90)};
  players[3].is_current = false;
  EXPECT_EQ(best_rival(players, players[0], {}, Dice(1, 0)), 1);
  players[0].meetings[1] = {.draws = 9};
  EXPECT_EQ(best_rival(players, players[0], {}, Dice(1, 0)), 2);
  EXPECT_EQ(best_rival(players, players[0], {"near", "far"}, Dice(1, 0)), std::nullopt);
}

}  // namespace
}  // namespace snakepit::test
