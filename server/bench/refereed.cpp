#include "snakepit/server/bench/refereed.hpp"

#include <spdlog/spdlog.h>

#include "snakepit/protocol/text/text.hpp"

namespace snakepit {

RefereedBench::RefereedBench(Runner& runner, Settings settings, std::vector<Tally>& tallies,
                             std::function<void(long)> on_game)
    : runner_(runner),
      settings_(std::move(settings)),
      tallies_(tallies),
      on_game_(std::move(on_game)) {}

void RefereedBench::start_games() {
  while (started_ < std::ssize(tallies_) * settings_.games &&
         started_ - played_ < settings_.at_once) {
    Tally& tally = tallies_[started_ / settings_.games];
    const Job job{
        .rules = tally.rules,
        .timing = settings_.timing,
        .seed = bench_seed(settings_.first_seed, static_cast<int>(started_ % settings_.games)),
        .seats = settings_.bots,
        .kind = "operator",
        .replay_bytes = 0};
    ++started_;
    runner_.start(job,
                  {.on_end = [this, &tally](const MatchRecord& record) { count(record, tally); }});
  }
}

void RefereedBench::count(const MatchRecord& record, Tally& tally) {
  if (record.host_trouble && !host_trouble_) {
    host_trouble_ = record.host_trouble;
    on_game_(played_);
  }
  if (record.aborted || host_trouble_) return;
  std::vector<BenchGame> games;
  for (const PlayerResult& result : record.results) {
    const int seat = result.player;
    games.push_back(
        bench_game(tally.rules, record.results, seat, record.merits[seat], record.efforts[seat]));
    if (result.problem.empty() || !warned_about_.insert(seat).second) continue;
    spdlog::warn("{} {} (--seed {})", in_quotes(result.name), result.problem, record.seed);
  }
  tally.add(record.seed, games);
  on_game_(++played_);
  start_games();
}

}  // namespace snakepit
