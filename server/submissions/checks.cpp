#include "snakepit/server/submissions/checks.hpp"

#include "snakepit/server/match/match_log.hpp"
#include "snakepit/server/runtime/secrets.hpp"

namespace snakepit {
namespace {

// Three late moves tell a bot that hangs from one that is slow.
constexpr int late_moves_checked = 3;
constexpr std::chrono::seconds thinking_checked{5};

Job job_for(const Check& check) {
  Job job{.rules = check.rules,
          .timing = make_timing(Pace::lockstep, check.tick_ms),
          .seed = check.seed,
          .seats = {check.entry},
          .kind = check_kind,
          .short_game = ShortGame{check.ticks, late_moves_checked, thinking_checked}};
  if (check.rules.ruleset->shared_board && most_players(check.rules) > 1) {
    job.seats.push_back(parse_entries({{"cautious"}}, check.rules).front());
  }
  return job;
}

// To its author, the error says more than the exit code.
std::string in_plain_words(const std::string& problem) {
  constexpr std::string_view before_error = "exited with code 1; it last said: ";
  return problem.starts_with(before_error) ? "crashed: " + problem.substr(before_error.size())
                                           : problem;
}

CheckResult result_of_check(const MatchRecord& record) {
  const PlayerResult& result = record.results.front();
  CheckResult checked{.ok = result.reason != EndReason::forfeit && result.late_moves == 0,
                      .problem = in_plain_words(result.problem),
                      .log = record.log,
                      .replay = record.replay,
                      .host_trouble = record.host_trouble};
  if (!record.seat_logs.empty()) checked.seat_log = record.seat_logs.front();
  if (record.aborted && !record.host_trouble) checked.host_trouble.emplace("the check was stopped");
  return checked;
}

}  // namespace

void Checks::play(Check check, Done done) {
  waiting_.emplace_back(std::move(check), std::move(done));
  start_what_fits();
}

void Checks::build_and_play(Check check, LoadSource load, Done done) {
  const Code code{random_word(20), std::move(load)};
  check.entry.bot.kind = code;
  if (runner_.can_send_away(check.entry)) return play(std::move(check), std::move(done));
  builds_.get(code, [this, check = std::move(check), done = std::move(done)](const Built& built) {
    if (const auto* trouble = std::get_if<HostError>(&built))
      return done({.host_trouble = *trouble});
    if (const auto* fault = std::get_if<BuildFault>(&built)) {
      MatchLog log(1, builds_.limits().bot_log_bytes);
      for (const std::string& line : fault->log) log.add(0, check.entry.name, 0, line);
      return done(
          {.problem = fault->what(), .log = log.text(), .seat_log = {.output = log.lines_of(0)}});
    }
    Check ready = check;
    ready.entry.bot.kind = std::get<Program>(built);
    play(std::move(ready), done);
  });
}

void Checks::start_what_fits() {
  for (; playing_ < at_once_ + runner_.jobs_for_workers() && !waiting_.empty();
       waiting_.pop_front()) {
    const Done& done = waiting_.front().second;
    try {
      runner_.start(job_for(waiting_.front().first),
                    {.on_end = [this, done](const MatchRecord& record) {
                      --playing_;
                      done(result_of_check(record));
                      start_what_fits();
                    }});
      ++playing_;
    } catch (const InputError& no_room) {
      clock_.post([done, trouble = HostError(no_room.what())] { done({.host_trouble = trouble}); });
    }
  }
}

}  // namespace snakepit
