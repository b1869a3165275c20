#include "snakepit/server/players/bot_queue.hpp"

#include "support/checks.hpp"
#include "support/fake_runtime.hpp"

namespace snakepit::test {
namespace {

using namespace std::chrono_literals;

class BotQueue : public testing::Test {
 protected:
  void seat(int count, int parallel) {
    for (int number = 0; number < count; ++number) {
      const Task ask = [this, number] { asked.push_back(number); };
      if (places.emplace_back(queues.place_for("bot", parallel))->enter(ask)) ask();
    }
  }

  FakeClock clock;
  BotQueues queues{clock};
  std::vector<std::unique_ptr<QueuePlace>> places;
  std::vector<int> asked;
};

TEST_F(BotQueue, AdmitsAsManyAsMayAskInTheOrderInWhichTheyCame) {
  seat(5, 2);
  EXPECT_THAT(asked, ElementsAre(0, 1));
  places[2].reset();
  places[1]->leave();
  EXPECT_FALSE(places[1]->enter([] {}));
  clock.pass();
  EXPECT_THAT(asked, ElementsAre(0, 1, 3));
}

TEST_F(BotQueue, ALateMoveDoesNotMakeTheNextOneLate) {
  seat(3, 1);
  places[0]->leave_late(100ms);
  clock.pass(60ms);
  EXPECT_THAT(asked, ElementsAre(0));
  places[0]->answered();
  clock.pass();
  places[1]->leave_late(100ms);
  clock.pass(99ms);
  EXPECT_THAT(asked, ElementsAre(0, 1));
  clock.pass(1ms);
  EXPECT_THAT(asked, ElementsAre(0, 1, 2));
}

}  // namespace
}  // namespace snakepit::test
