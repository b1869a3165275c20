#include "snakepit/server/referee/local_runner.hpp"

#include <algorithm>

namespace snakepit {

void LocalRunner::check_room(std::span<const Job> jobs) const {
  Load load;
  for (const Job& job : jobs) {
    check_match_limits(runtime_.limits, job.rules, job.timing, static_cast<int>(job.seats.size()));
    const auto is_built_in = [](const Entry& entry) {
      return entry.bot.as<PlannerChoice>() != nullptr;
    };
    const bool unattended =
        job.audience_wait.count() == 0 && std::ranges::all_of(job.seats, is_built_in);
    load += load_of(job.rules, job.timing, job.seats.size(), unattended);
  }
  matches_.check_room(load);
}

std::string LocalRunner::start(const Job& job, Listener listener) {
  MatchSetup setup{.rules = job.rules,
                   .timing = job.timing,
                   .seed = job.seed,
                   .kind = job.kind,
                   .tournament = job.tournament,
                   .round = job.round,
                   .limits = job.limits,
                   .start_time = job.start_time,
                   .replay_bytes = job.replay_bytes,
                   .audience_wait = job.audience_wait,
                   .head_start = job.head_start,
                   .short_game = job.short_game,
                   .on_planner_time = std::move(listener.on_planner_time)};
  for (const Entry& entry : job.seats) {
    seating_.seat(setup, entry, runtime_.clock.now() - job.expected_for, job.grace);
  }
  const auto match =
      matches_.create(job.match.empty() ? new_match_id() : job.match, std::move(setup),
                      [&clock = runtime_.clock, listener = std::move(listener)](
                          const SharedRecord& record, const Announce& announce) {
                        deliver(clock, listener, record, announce);
                      });
  match->start();
  return match->id();
}

void LocalRunner::abort(const std::string& match) {
  if (const auto live = matches_.find(match)) live->abort();
}

}  // namespace snakepit
