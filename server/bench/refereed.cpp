#include "snakepit/server/bench/refereed.hpp"

#include <spdlog/spdlog.h>

#include "snakepit/protocol/text/text.hpp"

namespace snakepit {

RefereedBench::RefereedBench(Arena& arena, Settings settings, std::vector<Tally>& tallies,
                             std::function<void(long)> on_game)
    : arena_(arena),
      settings_(std::move(settings)),
      tallies_(tallies),
      on_game_(std::move(on_game)),
      began_(arena.runtime.clock.now()) {}

void RefereedBench::start_games() {
  while (!host_trouble_ && started_ < std::ssize(tallies_) * settings_.games &&
         started_ - played_ < settings_.at_once) {
    Tally& tally = tallies_[started_ / settings_.games];
    MatchSetup setup{
        .rules = tally.rules,
        .timing = settings_.timing,
        .seed = bench_seed(settings_.first_seed, static_cast<int>(started_ % settings_.games)),
        .kind = "operator",
        .replay_bytes = 0};
    ++started_;
    for (const Entry& bot : settings_.bots) arena_.seating.seat(setup, bot, began_, default_grace);
    const auto on_end = [this, &tally](const Match& match) { count(match, tally); };
    arena_.matches.create(std::move(setup), {}, on_end)->start();
  }
}

void RefereedBench::count(const Match& match, Tally& tally) {
  if (match.host_trouble() && !host_trouble_) {
    host_trouble_ = match.host_trouble();
    on_game_(played_);
  }
  if (match.was_aborted() || host_trouble_) return;
  std::vector<BenchGame> games;
  for (const PlayerResult& result : match.outcome().results) {
    games.push_back(bench_game(match.game(), result.player, match.effort(result.player)));
    if (result.problem.empty() || !warned_about_.insert(result.player).second) continue;
    spdlog::warn("{} {} (--seed {})", in_quotes(result.name), result.problem, match.outcome().seed);
  }
  tally.add(match.outcome().seed, games);
  on_game_(++played_);
  arena_.runtime.clock.post([this] { start_games(); });
}

}  // namespace snakepit
