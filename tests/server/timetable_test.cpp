#include "snakepit/server/match/timetable.hpp"

#include "support/checks.hpp"

namespace snakepit::test {
namespace {

using namespace std::chrono_literals;

class Timekeeping : public testing::Test {
 protected:
  void play_for_a_second(int ticks, Duration lateness, long messages = 1) {
    for (int tick = 0; tick < ticks; ++tick) {
      timetable.tick_played(lateness, messages, now);
      now += Duration(1s) / ticks;
    }
    timetable.tick_played({}, 0, now);
  }

  Limits limits;
  Timetable timetable{limits};
  TimePoint now = TimePoint{} + 1h;
};

TEST_F(Timekeeping, MatchesThatStartTogetherAreSpreadEvenlyOverOneTick) {
  std::vector<int> in_each_millisecond(100);
  for (int match = 0; match < 2000; ++match) {
    ++in_each_millisecond.at((timetable.book(100ms, now) - now) / 1ms);
  }
  EXPECT_THAT(in_each_millisecond, testing::Each(20));
}

TEST_F(Timekeeping, OnlyManyLateTicksAreAnOverloadAndItPasses) {
  play_for_a_second(500, 1s);
  EXPECT_FALSE(timetable.is_overloaded(now));
  play_for_a_second(2000, 20ms);
  EXPECT_FALSE(timetable.is_overloaded(now));
  play_for_a_second(2000, 21ms);
  EXPECT_TRUE(timetable.is_overloaded(now));
  EXPECT_FALSE(timetable.is_overloaded(now + 2s));
  play_for_a_second(2000, 1ms);
  EXPECT_FALSE(timetable.is_overloaded(now));
}

TEST_F(Timekeeping, ACrowdOfSpectatorsMakesTheRefereeBusy) {
  play_for_a_second(10, {}, 100);
  EXPECT_FALSE(timetable.is_busy(now));
  play_for_a_second(10, {}, 2000);
  EXPECT_TRUE(timetable.is_busy(now));
  EXPECT_FALSE(timetable.is_busy(now + 2s));
}

}  // namespace
}  // namespace snakepit::test
