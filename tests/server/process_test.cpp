// Timing a program, and reading what the system and its runtimes say.
#include <fstream>

#include "snakepit/server/match/match_log.hpp"
#include "snakepit/server/process/cpu_meter.hpp"
#include "snakepit/server/runtime/cores.hpp"
#include "support/checks.hpp"

namespace snakepit::test {
namespace {

using namespace std::chrono_literals;

class Overtime : public testing::Test {
 protected:
  Overtime() { meter.begin_turn(usage.at, 100ms); }

  Duration after(Duration time, Duration running, Duration waiting) {
    usage.at += time;
    usage.cpu += running;
    usage.waits[2] += waiting;
    return meter.overtime();
  }

  CpuUsage usage{.at = TimePoint{} + 1h, .cpu = 3s, .waits = {{1, 2s}}, .runnable = true};
  CpuMeter meter{[this](bool /*thorough*/) { return usage; }};
};

TEST_F(Overtime, LastsWhileABotWaitsForACoreAndHasHadLessThanATick) {
  EXPECT_GT(after(100ms, 25ms, 75ms), 0ms);
  EXPECT_GT(after(296ms, 74ms, 222ms), 0ms);
  EXPECT_EQ(after(4ms, 1ms, 3ms), 0ms);
}

TEST_F(Overtime, IsNotForABotThatSleeps) {
  usage.runnable = false;
  EXPECT_EQ(after(100ms, 5ms, 50ms), 0ms);
}

TEST_F(Overtime, LastsOneTickForABotThatIsHeldUpAndMayOnlySeemAsleep) {
  usage.runnable = false;
  usage.may_be_runnable = true;
  EXPECT_GT(after(100ms, 5ms, 50ms), 0ms);
  EXPECT_EQ(after(100ms, 0ms, 0ms), 0ms);
}

TEST_F(Overtime, IsNotForABotThatSleptAndNowHasACore) {
  const Duration look = after(100ms, 5ms, 0ms);
  EXPECT_EQ(after(look, look, 0ms), 0ms);
}

class Quota : public testing::Test {
 protected:
  ~Quota() override { remove_all(root); }

  void write(const std::string& name, const std::string& text) const {
    create_directories((root / name).parent_path());
    std::ofstream(root / name) << text << '\n';
  }

  std::filesystem::path root =
      std::filesystem::path(testing::TempDir()) / ("quota-" + std::to_string(getpid()));
};

TEST_F(Quota, IsTheTightestAboveTheProcess) {
  write("cgroup", "0::/pod/bot");
  write("mountinfo", "30 1 0:26 / " + (root / "sys").string() + " rw - cgroup2 cgroup2 rw");
  write("sys/pod/bot/cpu.max", "max 100000");
  EXPECT_EQ(cpu_quota(root), std::nullopt);
  write("sys/pod/cpu.max", "150000 100000");
  EXPECT_EQ(cpu_quota(root), 1.5);
}

TEST_F(Quota, IsFoundInAContainerWithTheOlderControlGroups) {
  write("cgroup", "5:memory:/other\n4:cpu,cpuacct:/docker/abc");
  write("mountinfo",
        "30 1 0:26 /docker/abc " + (root / "cpu").string() + " ro - cgroup cgroup rw,cpu,cpuacct");
  write("cpu/cpu.cfs_quota_us", "300000");
  write("cpu/cpu.cfs_period_us", "100000");
  EXPECT_EQ(cpu_quota(root), 3);
}

TEST(Log, KeepsBothEndsOfEachBotsShareInOrder) {
  MatchLog log(2, 2000);
  for (int tick = 0; tick < 1000; ++tick) {
    log.add(0, "chatty", tick, "thinking");
    if (tick == 500) log.add(1, "quiet", tick, "hello");
  }
  log.add(0, "chatty", 1000, std::string(5000, 'x') + "KeyError");
  const std::string text = log.text();
  EXPECT_THAT(text, StartsWith("[chatty, tick 0] thinking\n"));
  EXPECT_THAT(text, HasSubstr("see --bot-log-bytes)\n[quiet, tick 500] hello\n"));
  EXPECT_THAT(text, HasSubstr("[chatty, tick 999]"));
  EXPECT_THAT(text, testing::EndsWith("xKeyError\n"));
  EXPECT_LT(text.size(), 2200U);
}

}  // namespace
}  // namespace snakepit::test
