#include "snakepit/server/referee/job.hpp"

#include "support/checks.hpp"

namespace snakepit::test {
namespace {

TEST(Job, SurvivesJson) {
  using namespace std::chrono_literals;
  const Rules rules = make_rules({.name = "battle", .width = 7, .variant = "royale"});
  Job job{
      .rules = rules,
      .timing = {Pace::lockstep, 250ms},
      .seed = 18'446'744'073'709'551'615U,
      .seats = parse_entries({{"cautious:hungry=3", "remote:ada", "http://u:p@host/a"}}, rules, 2),
      .kind = "tournament",
      .tournament = "cup",
      .folder = "/class",
      .start_time = 9s,
      .audience_wait = 3s,
      .grace = 4s,
      .expected_for = 1000h};
  job.seats.push_back({"Mine", parse_bot("exec:python3 'my bot.py'", rules, job.folder)});
  job.seats.push_back(entry_for_client("guest", "key"));

  const Job again = decode_job(encode(job));
  EXPECT_EQ(encode(again), encode(job));
  EXPECT_EQ(again.seed, job.seed);
  EXPECT_EQ(again.replay_bytes, Recorder::unlimited);
  EXPECT_EQ(again.start_time, 9s);
  EXPECT_EQ(again.seats[2].parallel, 2);
  EXPECT_EQ(again.seats[3].bot.as<Program>()->folder, "/class");
  EXPECT_EQ(again.seats[4].bot.as<ConnectedClient>()->resume_key, "key");
}

}  // namespace
}  // namespace snakepit::test
