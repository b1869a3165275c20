#include "snakepit/server/tournament/ratings.hpp"

#include <cmath>
#include <map>
#include <numeric>

#include "snakepit/protocol/game/dice.hpp"
#include "support/checks.hpp"

namespace snakepit::test {
namespace {

void add_games(Meetings& meetings, int player, int rival, HeadToHead games) {
  meetings[player][rival] += games;
  meetings[rival][player] += {games.losses, games.draws, games.wins};
}

std::vector<Rating> rate_two(HeadToHead games) {
  Meetings meetings(2);
  add_games(meetings, 0, 1, games);
  return rate_players(meetings);
}

std::pair<double, double> figures_of(const Rating& rating) {
  return {rating.elo, rating.margin};
}

struct Simulation {
  const char* name;
  int players;
  int games;
  // Swiss rounds, or 0 for a round-robin.
  int rounds = 0;
  // True ratings lie evenly over `range`, and every other player has `tier_gap` more.
  double range = 0;
  double tier_gap = 0;
  // Between level players.
  double draw_rate = 0;

  double truth(int player) const {
    return 1500 + range * ((player + 0.5) / players - 0.5) + tier_gap * (player % 2 - 0.5);
  }

  Meetings play(Dice dice) const {
    Meetings meetings(players);
    std::vector<double> points(players);
    const auto meet = [&](int player, int rival) {
      const double share = 1 / (1 + std::pow(10, (truth(rival) - truth(player)) / 400));
      const double drawn = 2 * draw_rate * std::min(share, 1 - share);
      HeadToHead own;
      for (int game = 0; game < games; ++game) {
        const double luck = dice.below(1'000'000) / 1e6;
        ++(luck < drawn ? own.draws : (luck < share + drawn / 2 ? own.wins : own.losses));
      }
      add_games(meetings, player, rival, own);
      points[player] += own.points();
      points[rival] += games - own.points();
    };
    for (int player = 0; player < players && rounds == 0; ++player) {
      for (int rival = 0; rival < player; ++rival) meet(player, rival);
    }
    std::vector<int> order(players);
    std::iota(order.begin(), order.end(), 0);
    for (int round = 0; round < rounds; ++round) {
      dice.shuffle<int>(order);
      std::ranges::stable_sort(order, {}, [&](int player) { return points[player]; });
      for (int place = 0; place < players; place += 2) meet(order[place], order[place + 1]);
    }
    return meetings;
  }
};

TEST(Ratings, PutThreeToOneAt191PointsAndCountDrawsAsHalves) {
  const auto gap = [](HeadToHead games) {
    const auto ratings = rate_two(games);
    EXPECT_EQ(ratings[0].elo + ratings[1].elo, 3000);
    return ratings[0].elo - ratings[1].elo;
  };
  EXPECT_NEAR(gap({3000, 0, 1000}), 191, 1);
  EXPECT_NEAR(gap({2000, 2000, 0}), 191, 1);
  EXPECT_EQ(gap({0, 9, 0}), 0);
  EXPECT_LT(gap({10, 0, 0}), 800);
}

TEST(Ratings, MarginsAreForTheDistanceFromTheMeanAndShrinkWithDraws) {
  EXPECT_EQ(rate_two({50, 0, 50})[0].margin, 34);
  EXPECT_EQ(rate_two({25, 50, 25})[0].margin, 24);
}

TEST(Ratings, LeaveOutDoubleForfeitsAndThoseWithNoOtherGames) {
  Meetings meetings(4);
  add_games(meetings, 0, 1, {7, 1, 2});
  for (const auto& [player, rival] : {std::pair{0, 1}, {1, 0}, {0, 2}, {2, 0}}) {
    meetings[player][rival] += {.losses = 10};
  }
  const auto ratings = rate_players(meetings);
  for (const int player : {0, 1}) {
    EXPECT_EQ(figures_of(ratings[player]), figures_of(rate_two({7, 1, 2})[player]));
    EXPECT_EQ(figures_of(ratings[player + 2]), std::pair(1500.0, 681.0));
  }
}

TEST(Ratings, AreEqualForEqualRecordsInARoundRobin) {
  for (int seed = 0; seed < 5; ++seed) {
    const Meetings meetings = Simulation{"", 10, 1, 0, 0, 1200, 0.3}.play({1, Seed(seed)});
    const auto ratings = rate_players(meetings);
    std::map<std::pair<long, long>, Rating> by_record;
    for (int player = 0; player < 10; ++player) {
      HeadToHead all;
      for (const auto& meeting : meetings[player]) all += meeting.second;
      const auto same = by_record.emplace(std::pair{all.wins, all.draws}, ratings[player]).first;
      EXPECT_EQ(figures_of(ratings[player]), figures_of(same->second)) << seed;
    }
  }
}

TEST(Ratings, DoNotDependOnTheOrderOfThePlayers) {
  constexpr int players = 24;
  for (int seed = 0; seed < 5; ++seed) {
    Dice dice(3, seed);
    const Meetings meetings = Simulation{"", players, 4, 3, 500, 1200, 0.2}.play(dice);
    std::vector<int> place(players);
    std::iota(place.begin(), place.end(), 0);
    dice.shuffle<int>(place);
    Meetings shuffled(players);
    for (int player = 0; player < players; ++player) {
      for (const auto& [rival, games] : meetings[player]) {
        shuffled[place[player]][place[rival]] = games;
      }
    }
    const auto before = rate_players(meetings);
    const auto after = rate_players(shuffled);
    for (int player = 0; player < players; ++player) {
      EXPECT_EQ(figures_of(before[player]), figures_of(after[place[player]])) << seed;
    }
  }
}

TEST(Ratings, SettleOnChainsOfPerfectRecordsInAnyOrder) {
  constexpr int length = 20;
  std::vector<int> order(2 * length);
  std::iota(order.begin(), order.end(), 0);
  Dice(1, 0).shuffle<int>(order);
  // Two chains that never meet.
  Meetings meetings(order.size());
  for (int i = 1; i < 2 * length; ++i) {
    if (i != length) add_games(meetings, order[i - 1], order[i], {.wins = 1000});
  }
  const auto ratings = rate_players(meetings);
  for (int i = 0; i < length; ++i) {
    const Rating& own = ratings[order[i]];
    EXPECT_EQ(figures_of(own), figures_of(ratings[order[length + i]]));
    EXPECT_EQ(own.elo + ratings[order[length - 1 - i]].elo, 3000);
    if (i > 0) {
      EXPECT_GT(ratings[order[i - 1]].elo - own.elo, 1200);
    }
  }
}

TEST(Ratings, IntervalsCoverTheTruth95TimesIn100) {
#ifndef NDEBUG
  GTEST_SKIP() << "thousands of fits take minutes without optimisation";
#endif
  for (const Simulation& simulation : std::vector<Simulation>{
           {"two level players", 2, 100},
           {"two players", 2, 30, 0, 400},
           {"two players with draws", 2, 100, 0, 200, 0, 0.5},
           {"round-robin of 4", 4, 10, 0, 600},
           {"round-robin of 8", 8, 2, 0, 600},
           {"round-robin of 20", 20, 2, 0, 1200},
           {"round-robin with draws", 8, 10, 0, 500, 0, 0.6},
           {"swiss of single games", 32, 1, 5, 700},
           {"swiss", 32, 2, 5, 700},
           {"swiss of near equals", 32, 2, 5, 200},
           {"swiss of long pairings", 32, 10, 5, 700},
           {"swiss with draws", 64, 2, 6, 700, 0, 0.3},
           {"tiers of 2", 4, 100, 0, 0, 1200},
           {"tiers of 5", 10, 20, 0, 0, 1200},
           {"tiers of 10", 20, 2, 0, 0, 1200},
           {"tiers in a swiss", 32, 10, 5, 0, 1200},
       }) {
    // Tiers are hit or missed as a whole, so they need more trials.
    const int trials = std::max(simulation.tier_gap > 0 ? 400 : 0, 3000 / simulation.players);
    double covered = 0;
    for (int trial = 0; trial < trials; ++trial) {
      const auto ratings = rate_players(simulation.play({2, Seed(trial)}));
      for (int player = 0; player < simulation.players; ++player) {
        const Rating& rating = ratings[player];
        covered += std::abs(rating.elo - simulation.truth(player)) <= rating.margin ? 1 : 0;
      }
    }
    const double percent = 100 * covered / trials / simulation.players;
    RecordProperty(simulation.name, std::to_string(percent));
    EXPECT_NEAR(percent, 95, 3) << simulation.name;
  }
}

}  // namespace
}  // namespace snakepit::test
