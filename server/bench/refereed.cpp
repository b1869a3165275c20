#include "snakepit/server/bench/refereed.hpp"

#include <spdlog/spdlog.h>

#include "snakepit/protocol/text/text.hpp"

namespace snakepit {

RefereedBench::RefereedBench(Runner& runner, Settings settings, BenchSchedule& schedule,
                             Task on_game)
    : runner_(runner),
      settings_(std::move(settings)),
      schedule_(schedule),
      on_game_(std::move(on_game)) {}

void RefereedBench::start_games() {
  for (; playing_ < settings_.at_once; ++playing_) {
    const auto next = schedule_.next();
    if (!next) return;
    const Job job{.rules = schedule_.rules_of(*next),
                  .timing = settings_.timing,
                  .seed = next->seed,
                  .seats = settings_.bots,
                  .kind = "operator",
                  .replay_bytes = 0};
    runner_.start(job, {.on_end = [this, ticket = *next](const MatchRecord& record) {
                    count(record, ticket);
                  }});
  }
}

void RefereedBench::count(const MatchRecord& record, const BenchSchedule::Ticket& ticket) {
  --playing_;
  if (record.host_trouble && !host_trouble_) {
    host_trouble_ = record.host_trouble;
    on_game_();
  }
  if (record.aborted || host_trouble_) return;
  std::vector<BenchGame> games;
  for (const PlayerResult& result : record.results) {
    const int seat = result.player;
    games.push_back(bench_game(record.header.rules, record.results, seat, record.merits[seat],
                               record.efforts[seat]));
    if (result.problem.empty() || !warned_about_.insert(seat).second) continue;
    spdlog::warn("{} {} (--seed {})", in_quotes(result.name), result.problem, record.seed);
  }
  schedule_.add(ticket, std::move(games));
  on_game_();
  start_games();
}

}  // namespace snakepit
