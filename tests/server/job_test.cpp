#include "snakepit/server/queue/job_message.hpp"
#include "snakepit/server/queue/result_message.hpp"
#include "snakepit/server/runtime/secrets.hpp"
#include "support/checks.hpp"

namespace snakepit::test {
namespace {

Job job_of_two_planners() {
  const Rules rules = make_rules({.name = "battle", .width = 7, .variant = "royale"});
  return {.rules = rules,
          .timing = {Pace::lockstep, std::chrono::milliseconds(250)},
          .seed = 18'446'744'073'709'551'615U,
          .seats = parse_entries({{"cautious:hungry=3", "random"}}, rules),
          .kind = "tournament",
          .start_time = std::chrono::seconds(9),
          .match = "m1"};
}

TEST(Job, ReachesAWorkerWithTheArenasLimitsAndNoPaths) {
  Job job = job_of_two_planners();
  job.seats.push_back({"Ada", parse_bot("code:secret/bot.py", job.rules)});
  const auto parcel = std::make_shared<Parcel>();
  parcel->hash = "abc";
  parcel->bytes = 5;
  const std::string text =
      encode_job({"arena", "m1", "ticket"}, job, {nullptr, nullptr, parcel}, {.bot_memory_mb = 77});
  EXPECT_THAT(text, testing::Not(testing::HasSubstr("secret")));

  const Job again = decode_job(Packet(text), [](const std::string& hash, std::size_t bytes) {
    return Source{{hash, std::to_string(bytes)}};
  });
  EXPECT_EQ(again.rules, job.rules);
  EXPECT_EQ(again.timing, job.timing);
  EXPECT_EQ(again.seed, job.seed);
  EXPECT_EQ(again.start_time, job.start_time);
  EXPECT_EQ(again.limits->bot_memory_mb, 77);
  EXPECT_EQ(again.seats[0].bot.as<PlannerChoice>()->name(), "cautious:hungry=3");
  EXPECT_EQ(again.seats[2].bot.as<Code>()->load(), (Source{{"abc", "5"}}));
}

TEST(Job, CannotMakeAWorkerRunACommandOrWriteElsewhere) {
  Json job = parse_json(
      encode_job({"arena", "m1", "ticket"}, job_of_two_planners(), {nullptr, nullptr}, {}));
  job["seats"][0]["planner"] = "exec:true";
  const std::string text = dump_json(job);
  EXPECT_THROW(decode_job(Packet(text), {}), InputError);

  std::string parcel;
  Json::to_cbor(Json{{"../bot.py", "pass"}}, parcel);
  EXPECT_THROW(unpack_parcel(parcel, sha256_hex(parcel)), BotFault);
  EXPECT_THROW(unpack_parcel(parcel, sha256_hex("another")), HostError);
}

TEST(Job, AResultThatStopsShortIsRefused) {
  Job job = job_of_two_planners();
  const std::string text = encode_result(aborted_record(job));
  EXPECT_THROW(check_result(text, job), InputError);
  job.short_game.emplace();
  EXPECT_EQ(check_result(text, job).record.results.size(), 2);
}

}  // namespace
}  // namespace snakepit::test
