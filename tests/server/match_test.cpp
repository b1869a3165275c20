// The referee, on a fake clock.
#include "snakepit/server/players/planner_player.hpp"
#include "snakepit/server/players/session.hpp"
#include "support/checks.hpp"
#include "support/fake_runtime.hpp"
#include "support/picture.hpp"

namespace snakepit::test {
namespace {

using namespace std::chrono_literals;

struct ListeningPlayer final : Player {
  explicit ListeningPlayer(const Clock& clock) : own_session("listener", "", clock) {}

  const Session* session() const override { return &own_session; }
  std::string name() const override { return "listener"; }
  void start(Seat& /*seat*/) override {}
  void turn(const TurnMessage& turn) override {
    ticks.push_back(turn.board.tick);
    last = turn.last;
  }
  void out(const OutMessage& out) override { reason = out.reason; }
  void end(const SharedText& /*end*/) override { ++ends; }
  Duration overtime() override { return std::exchange(lost, {}); }
  bool get_ready() override { return is_ready; }

  Session own_session;
  std::vector<int> ticks;
  std::optional<LastMove> last;
  std::optional<EndReason> reason;
  int ends = 0;
  Duration lost{0};
  bool is_ready = true;
};

struct ListeningSpectator final : Spectator {
  void show(const Audience& /*audience*/, Update /*update*/, const SharedText& text) override {
    seen.push_back(*text);
  }
  std::vector<std::string> seen;
};

class Referee : public testing::Test {
 protected:
  void begin(Pace pace, int outside_players = 1, const char* planner = nullptr) {
    setup.timing = {pace, 100ms};
    for (int seat = 0; seat < outside_players; ++seat) {
      setup.players.push_back(players.emplace_back(std::make_shared<ListeningPlayer>(clock)));
    }
    if (planner != nullptr) seat_planner(setup, PlannerChoice(planner));
    match = std::make_shared<Match>(
        "m", setup, Runtime{clock, pool, limits}, timetable,
        [](Match& over) { over.announce_end(end_message(*over.record(), {}), {}); });
    match->start();
    clock.pass();
  }

  void send(std::optional<int> tick, std::string_view letters, int seat = 0) {
    const auto moves = moves_from(letters);
    match->seat(seat).submit(
        {.tick = tick, .move = moves[0], .then = {moves.begin() + 1, moves.end()}});
    clock.pass();
  }

  Cell head() const { return match->game().snake_of(0).head(); }
  const PlayerResult& result(int seat) const { return match->record()->results.at(seat); }

  FakeClock clock;
  FakePool pool{clock};
  Limits limits;
  Timetable timetable{limits};
  MatchSetup setup{.rules = rules_for("snek", {40, 40}), .seed = 4};
  std::vector<std::shared_ptr<ListeningPlayer>> players;
  ListeningSpectator spectator;
  std::shared_ptr<Match> match;
};

TEST_F(Referee, TickZeroWaitsFiveSecondsForEveryFirstMove) {
  begin(Pace::fixed, 2);
  send(0, "R");
  clock.pass(4999ms);
  EXPECT_EQ(match->tick(), 0);
  clock.pass(1ms);
  EXPECT_EQ(match->tick(), 1);
}

TEST_F(Referee, FixedPaceNeitherHurriesNorDrifts) {
  begin(Pace::fixed);
  send(0, "R");
  send(1, "R");
  clock.pass(99ms);
  EXPECT_EQ(match->tick(), 1);
  clock.pass(1ms);
  for (int tick = 2; tick < 30; ++tick) {
    ASSERT_EQ(match->tick(), tick);
    // Each timer fires a millisecond late.
    clock.stall(tick == 2 ? 101ms : 100ms);
    clock.pass();
  }
  clock.pass(99ms);
  EXPECT_EQ(match->tick(), 31);
}

TEST_F(Referee, ALateMoveKeepsTheHeadingAndIsNeverAppliedLater) {
  begin(Pace::fixed);
  send(0, "R");
  clock.pass(100ms);
  EXPECT_EQ(players[0]->last->source, MoveSource::by_default);
  send(1, "D");
  clock.pass(100ms);
  EXPECT_EQ(head(), (Cell{3, 0}));
  match->abort();
  EXPECT_EQ(result(0).late_moves, 2);
}

TEST_F(Referee, TheFirstMoveForATickCountsAndAFutureOneIsAnError) {
  begin(Pace::fixed);
  send(0, "R");
  send(1, "D");
  send(1, "R");
  EXPECT_THAT(refusal([&] { send(2, "R"); }), StartsWith("bad_move: \"tick\" is 2"));
  clock.pass(100ms);
  EXPECT_EQ(head(), (Cell{1, 1}));
}

TEST_F(Referee, AtFixedPaceANewMoveReplacesTheQueue) {
  begin(Pace::fixed);
  send(0, "RDDD");
  clock.pass(100ms);
  EXPECT_EQ(players[0]->last->source, MoveSource::queued);
  send(2, "R");
  clock.pass(200ms);
  EXPECT_EQ(head(), (Cell{3, 1}));
  EXPECT_THAT(players[0]->ticks, ElementsAre(0, 1, 2, 3, 4));
}

TEST_F(Referee, InLockstepTheQueueIsBindingAndGetsNoTurns) {
  begin(Pace::lockstep, 2);
  send(0, "RRD");
  send(0, "D", 1);
  send(1, "D");
  send(1, "DD", 1);
  EXPECT_EQ(head(), (Cell{2, 1}));
  EXPECT_THAT(players[0]->ticks, ElementsAre(0, 3));
}

TEST_F(Referee, TwoQuickKeyPressesBothCount) {
  begin(Pace::fixed);
  send({}, "R");
  send({}, "D");
  send({}, "L");
  clock.pass(200ms);
  EXPECT_EQ(head(), (Cell{0, 1}));
}

TEST_F(Referee, TooLongAQueueIsRefusedWhole) {
  begin(Pace::fixed);
  EXPECT_THAT(refusal([&] { send(0, std::string(1026, 'R')); }), HasSubstr("max-queued-moves"));
  EXPECT_EQ(match->tick(), 0);
  send(0, std::string(1025, 'R'));
  EXPECT_EQ(match->tick(), 1);
}

TEST_F(Referee, PlayersDoNotPayForAStall) {
  begin(Pace::fixed);
  send(0, "R");
  clock.stall(1s);
  clock.pass();
  // The answer lay unread during the stall.
  send(1, "D");
  EXPECT_EQ(head(), (Cell{1, 1}));
  clock.pass(99ms);
  EXPECT_EQ(match->tick(), 2);
}

TEST_F(Referee, AfterAStallTheScheduleKeepsItsPlace) {
  begin(Pace::fixed);
  send(0, "RRRR");
  clock.stall(1030ms);
  clock.pass(169ms);
  EXPECT_EQ(match->tick(), 2);
  clock.pass(1ms);
  EXPECT_EQ(match->tick(), 3);
}

TEST_F(Referee, AMatchWaitsForAFreePlaceInTheTimetableAndGivesItBack) {
  for (int other = 0; other < 12; ++other) timetable.book(100ms, clock.now());
  begin(Pace::fixed);
  send(0, "RRRR");
  clock.pass(2ms);
  EXPECT_EQ(match->tick(), 0);
  clock.pass(1ms);
  EXPECT_EQ(match->tick(), 1);
  clock.pass(100ms);
  EXPECT_EQ(match->tick(), 2);
  match->abort();
  for (int other = 0; other < 4; ++other)
    EXPECT_EQ(timetable.book(100ms, clock.now()), clock.now());
}

TEST_F(Referee, SpectatorsWhoAskForASnapshotTogetherShareOne) {
  struct Thinning final : Spectator {
    void show(const Audience& shown, Update /*update*/, const SharedText& /*text*/) override {
      latest = shown.snapshot();
    }
    SharedText latest;
  };
  std::array<Thinning, 2> both;
  begin(Pace::lockstep);
  for (Thinning& one : both) match->watch(one);
  const SharedText first = both[0].latest;
  send(0, "R");
  EXPECT_EQ(both[0].latest, both[1].latest);
  EXPECT_NE(*both[0].latest, *first);
}

TEST_F(Referee, LockstepStillGivesADroppedPlayerItsTime) {
  begin(Pace::lockstep, 2);
  match->seat(1).drop();
  send(0, "R");
  clock.pass(5s + 100ms);
  EXPECT_EQ(match->tick(), 2);
  match->seat(1).rejoin();
  EXPECT_THAT(players[1]->ticks, ElementsAre(0, 1, 2, 2));
}

TEST_F(Referee, LockstepStopsWaitingForAPlayerWhoStaysAway) {
  setup.rules = rules_for("snek", {100, 100});
  begin(Pace::lockstep, 2);
  match->seat(1).drop();
  clock.pass(return_wait);
  const int tick = match->tick();
  send(tick, "R");
  EXPECT_EQ(match->tick(), tick + 1);
}

TEST_F(Referee, LockstepGivesBackTheTimeThatABotWaitedForACore) {
  begin(Pace::lockstep);
  send(0, "R");
  players[0]->lost = 70ms;
  clock.pass(169ms);
  EXPECT_EQ(match->tick(), 1);
  clock.pass(1ms);
  EXPECT_EQ(match->tick(), 2);
}

TEST_F(Referee, ARivalGainsNothingFromTimeThatIsGivenBack) {
  begin(Pace::fixed, 2);
  send(0, "R");
  send(0, "R", 1);
  players[1]->lost = 70ms;
  clock.pass(150ms);
  send(1, "D");
  send(1, "D", 1);
  EXPECT_EQ(head(), (Cell{2, 0}));
  EXPECT_EQ(match->game().snake_of(1).head(), (Cell{1, 1}));
}

TEST_F(Referee, APlayersTimeStartsWhenItIsAsked) {
  for (const Pace pace : {Pace::lockstep, Pace::fixed}) {
    setup.players.clear();
    players.clear();
    begin(pace);
    players[0]->is_ready = false;
    send(0, "R");
    clock.pass(1s);
    EXPECT_THAT(players[0]->ticks, ElementsAre(0));
    match->seat(0).ready();
    clock.pass(99ms);
    EXPECT_EQ(match->tick(), 1);
    clock.pass(1ms);
    EXPECT_EQ(match->tick(), 2);
    match->abort();
  }
}

TEST_F(Referee, TheTimeToStartCanBeSet) {
  limits.start_ms = 9000;
  setup.start_time = 12s;
  begin(Pace::lockstep);
  clock.pass(11999ms);
  EXPECT_EQ(match->tick(), 0);
  clock.pass(1ms);
  send(1, "R");
  match->abort();
  EXPECT_THAT(result(0).problem, HasSubstr("too slow to start"));
  EXPECT_THAT(result(0).problem, HasSubstr("12000 ms for its first move (--start-ms"));
}

TEST_F(Referee, TellsOneWhoIsSlowFromOneWhoHasStopped) {
  begin(Pace::lockstep, 3);
  for (const int seat : {0, 1}) send(0, "R", seat);
  clock.pass(5s + 300ms);
  send(1, "R");
  match->abort();
  EXPECT_THAT(result(0).problem, StartsWith("was too slow on some moves"));
  EXPECT_THAT(result(1).problem, StartsWith("stopped answering at tick 1"));
  EXPECT_THAT(result(2).problem, StartsWith("never answered"));
}

TEST_F(Referee, InARatedMatchAPlannerIsNotChargedForItsWaitForAThread) {
  setup.kind = "tournament";
  begin(Pace::fixed, 1, "hamilton");
  pool.busy = true;
  send(0, "RRRR");
  clock.pass(1s);
  pool.release();
  clock.pass();
  match->abort();
  EXPECT_EQ(result(1).moves, 2);
  EXPECT_EQ(result(1).late_moves, 0);
}

TEST_F(Referee, APlannerWithoutMemoryIsTheHostsTrouble) {
  setup.players.push_back(make_planner_player(
      "starved", "", []() -> std::unique_ptr<Planner> { throw std::bad_alloc(); }));
  begin(Pace::lockstep);
  EXPECT_EQ(result(0).reason, EndReason::aborted);
  EXPECT_THAT(match->record()->host_trouble.value().what(), HasSubstr("memory"));
}

TEST_F(Referee, OutComesAtOnceAndTheEndGoesToAll) {
  begin(Pace::lockstep, 2);
  send(0, "U");
  send(0, "R", 1);
  EXPECT_EQ(players[0]->reason, EndReason::wall);
  send(1, "D");
  match->seat(1).leave();
  EXPECT_EQ(result(1).reason, EndReason::forfeit);
  EXPECT_EQ(players[0]->ends, 1);
  EXPECT_EQ(players[1]->ends, 1);
}

TEST_F(Referee, PlannersAloneRunAtFullSpeedUnlessWatched) {
  setup.rules = make_rules({});
  begin(Pace::fixed, 1, "shortcut");
  match->watch(spectator);
  send(0, "U");
  clock.pass(300ms);
  EXPECT_EQ(match->tick(), 4);
  EXPECT_EQ(spectator.seen.size(), 5U);
  match->unwatch(spectator);
  clock.pass();
  ASSERT_TRUE(match->over());
  EXPECT_GT(result(1).moves, 500);
}

TEST_F(Referee, AbortsWhenEveryOutsidePlayerHasLeft) {
  begin(Pace::fixed, 1, "shortcut");
  match->seat(0).leave();
  EXPECT_EQ(result(0).reason, EndReason::forfeit);
  EXPECT_EQ(result(1).reason, EndReason::aborted);
}

TEST_F(Referee, ASlowPlannerIsLateLikeAnybodyElse) {
  begin(Pace::fixed, 1, "hamilton");
  pool.busy = true;
  send(0, "R");
  clock.pass(300ms);
  pool.release();
  clock.pass(100ms);
  match->abort();
  EXPECT_EQ(result(1).moves, 5);
  EXPECT_EQ(result(1).late_moves, 3);
}

TEST_F(Referee, InLockstepAPlannerIsNotChargedForItsWaitForAThread) {
  begin(Pace::lockstep, 1, "hamilton");
  pool.busy = true;
  send(0, "RR");
  clock.pass(1s);
  EXPECT_EQ(match->tick(), 1);
  pool.release();
  clock.pass();
  EXPECT_EQ(match->tick(), 2);
}

TEST_F(Referee, APlannerThatThrowsForfeitsAlone) {
  setup.players.push_back(make_planner_player("broken", "", []() -> std::unique_ptr<Planner> {
    throw std::logic_error("a fault for the test");
  }));
  begin(Pace::lockstep);
  send(0, "RU", 1);
  EXPECT_EQ(result(0).reason, EndReason::forfeit);
  EXPECT_EQ(result(1).reason, EndReason::wall);
}

TEST_F(Referee, ShowsTheNoteOfALoneOutsidePlayer) {
  begin(Pace::lockstep);
  match->watch(spectator);
  match->seat(0).submit({.move = Direction::down, .thinking = {"my plan"}});
  EXPECT_THAT(spectator.seen.at(1), HasSubstr("my plan"));
}

TEST_F(Referee, HidesNotesWhileTwoOutsidePlayersCompete) {
  begin(Pace::lockstep, 2);
  match->watch(spectator);
  match->seat(0).submit({.move = Direction::down, .thinking = {"my plan"}});
  send(0, "D", 1);
  EXPECT_THAT(spectator.seen.at(1), testing::Not(HasSubstr("my plan")));
}

}  // namespace
}  // namespace snakepit::test
