#include "snakepit/server/referee/live_matches.hpp"

#include "snakepit/server/players/session.hpp"
#include "support/checks.hpp"
#include "support/fake_runtime.hpp"

namespace snakepit::test {
namespace {

using namespace std::chrono_literals;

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

}  // namespace
}  // namespace snakepit::test
