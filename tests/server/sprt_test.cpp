#include "snakepit/server/statistics/sprt.hpp"

#include <random>

#include <fmt/format.h>

#include "support/checks.hpp"

namespace snakepit::test {
namespace {

using testing::DoubleNear;
using testing::FieldsAre;
using testing::Lt;

struct SprtRates {
  double better = 0;
  double not_better = 0;
  double mean_games = 0;
};

// Tests a bot that takes `share` of the points, and ties `ties` of its games.
SprtRates sprt_rates(double gain, double share, double ties) {
  constexpr int runs = 4000;
  std::mt19937_64 random(7);  // NOLINT(cert-msc32-c,cert-msc51-cpp): the test must repeat.
  SprtRates seen;
  for (int run = 0; run < runs; ++run) {
    Sprt test(gain);
    while (test.verdict() == Sprt::Verdict::undecided) {
      const double roll = static_cast<double>(random() >> 11U) / 0x1p53;
      test.add(roll < ties ? 0 : (roll < share + ties / 2 ? 1 : -1));
      seen.mean_games += 1.0 / runs;
    }
    (test.verdict() == Sprt::Verdict::better ? seen.better : seen.not_better) += 1.0 / runs;
  }
  return seen;
}

TEST(Sprt, ErrsAtMost5TimesIn100) {
  for (const double gain : {0.05, 0.15}) {
    for (const double ties : {0.0, 0.3, 0.7}) {
      const SprtRates level = sprt_rates(gain, 0.5, ties);
      const SprtRates ahead = sprt_rates(gain, 0.5 + gain, ties);
      EXPECT_LE(level.better, 0.05) << gain << ' ' << ties;
      EXPECT_LE(ahead.not_better, 0.05) << gain << ' ' << ties;
      RecordProperty(fmt::format("gain {}, ties {}", gain, ties),
                     fmt::format("errs {:.3f} in {:.0f} games and {:.3f} in {:.0f}", level.better,
                                 level.mean_games, ahead.not_better, ahead.mean_games));
    }
  }
}

TEST(Sprt, DecidesAPlainCaseInAFewGames) {
  EXPECT_THAT(sprt_rates(0.05, 1, 0), FieldsAre(DoubleNear(1, 1e-9), 0, Lt(12)));
  EXPECT_THAT(sprt_rates(0.05, 0, 0), FieldsAre(0, DoubleNear(1, 1e-9), Lt(12)));
  EXPECT_THAT(sprt_rates(0.05, 0.5, 1), FieldsAre(0, DoubleNear(1, 1e-9), Lt(70)));
}

}  // namespace
}  // namespace snakepit::test
