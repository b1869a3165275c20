#include "snakepit/server/statistics/statistics.hpp"

#include "snakepit/server/report/csv.hpp"
#include "support/checks.hpp"

namespace snakepit::test {
namespace {

TEST(Statistics, MatchTheTextbook) {
  Sample sample;
  EXPECT_EQ(sample.margin(), std::nullopt);
  for (const long value : {1, 2, 3, 4, 5}) sample.add(4'000'000'000 + value);
  EXPECT_EQ(sample.mean(), 4'000'000'003);
  EXPECT_NEAR(sample.deviation(), 1.5811, 0.0001);
  EXPECT_NEAR(sample.margin().value(), 1.9632, 0.0001);
  EXPECT_NEAR(rate_interval(8, 10).low, 0.4902, 0.0001);
  EXPECT_NEAR(rate_interval(8, 10).high, 0.9433, 0.0001);
}

TEST(Csv, KeepsTextAsText) {
  EXPECT_EQ(format_csv({{"=1+1", "-1.5", "a,\"b\"", "@x", "-2+3"}}),
            "'=1+1,-1.5,\"a,\"\"b\"\"\",'@x,'-2+3\r\n");
}

}  // namespace
}  // namespace snakepit::test
