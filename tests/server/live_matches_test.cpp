#include "snakepit/server/referee/live_matches.hpp"

#include "snakepit/server/players/session.hpp"
#include "support/checks.hpp"
#include "support/fake_runtime.hpp"

namespace snakepit::test {
namespace {

using namespace std::chrono_literals;
using testing::AllOf;
using testing::Gt;
using testing::Lt;

TEST(Capacity, NewMatchesAreRefusedWhileTicksRunLate) {
  FakeClock clock;
  FakePool pool(clock);
  const Limits limits;
  LiveMatches matches({clock, pool, limits});
  const auto session = std::make_shared<Session>("ada", "", clock);
  const auto start_one = [&] {
    const auto match = matches.create(new_match_id(),
                                      {.rules = make_rules({.width = 100, .timeout = 9999}),
                                       .timing = {Pace::fixed, 100ms},
                                       .players = {session->make_player("ada")}},
                                      {});
    match->start();
    match->seat(0).submit({.move = Direction::right, .then = std::vector(90, Direction::right)});
  };
  for (int match = 0; match < 400; ++match) start_one();
  clock.pass(1s);
  for (int round = 0; round < 20; ++round) {
    clock.stall(150ms);
    clock.pass();
  }
  EXPECT_THAT(refusal(start_one), HasSubstr("--max-lateness-ms"));
  clock.pass(3s);
  start_one();
  EXPECT_EQ(matches.count(), 401);
}

// Sending it a message takes the referee this long.
class CostlyPlayer final : public Player {
 public:
  CostlyPlayer(FakeClock& clock, const Duration& cost) : clock_(clock), cost_(cost) {}

  std::string name() const override { return "ada"; }
  void start(Seat& /*seat*/) override { clock_.stall(cost_); }
  void turn(const TurnMessage& /*turn*/) override { clock_.stall(cost_); }

 private:
  FakeClock& clock_;
  const Duration& cost_;
};

class Headroom : public testing::Test {
 protected:
  // Each adds 100 ticks a second.
  void start_one(Pace pace = Pace::fixed) {
    const auto match = matches.create(new_match_id(),
                                      {.rules = make_rules({.timeout = 9999}),
                                       .timing = {pace, 10ms},
                                       .players = {std::make_shared<CostlyPlayer>(clock, cost)}},
                                      {});
    match->start();
    if (pace == Pace::lockstep) return;
    std::vector<Direction> circles(1000);
    for (int move = 0; move < 1000; ++move) circles[move] = turned(Direction::right, move + 1);
    match->seat(0).submit({.move = Direction::right, .then = circles});
  }

  std::string fill() {
    return refusal([&] {
      for (int match = 0; match < 1000; ++match) start_one();
    });
  }

  Duration cost = 20us;
  FakeClock clock;
  FakePool pool{clock};
  Limits limits;
  LiveMatches matches{{clock, pool, limits}};
};

TEST_F(Headroom, ABurstIsRefusedBeforeAnyTickIsLate) {
  EXPECT_THAT(fill(), HasSubstr("has measured room for"));
  // At 20 µs, 50,000 ticks a second would take all of the time.
  EXPECT_THAT(matches.count(), AllOf(Gt(150), Lt(180)));
  start_one(Pace::lockstep);
}

TEST_F(Headroom, ItFollowsTheSpeedOfTheMachine) {
  cost = 60us;
  fill();
  EXPECT_THAT(matches.count(), AllOf(Gt(50), Lt(60)));
  cost = 20us;
  clock.pass(5s);
  fill();
  EXPECT_THAT(matches.count(), AllOf(Gt(140), Lt(180)));
}

TEST_F(Headroom, OneStallChangesLittle) {
  for (int match = 0; match < 100; ++match) start_one();
  cost = 5ms;
  start_one();
  cost = 20us;
  fill();
  EXPECT_GT(matches.count(), 140);
}

TEST_F(Headroom, TheFlagOverridesIt) {
  limits.max_tick_rate = 40'000;
  EXPECT_THAT(fill(), HasSubstr("the limit is 40000 (--max-tick-rate)"));
  EXPECT_EQ(matches.count(), 400);
}

}  // namespace
}  // namespace snakepit::test
