#include <future>
#include <iostream>
#include <mutex>

#include "snakepit/protocol/text/text.hpp"
#include "snakepit/server/bench/headless.hpp"
#include "snakepit/server/bench/report.hpp"
#include "snakepit/server/cli/commands.hpp"
#include "snakepit/server/cli/progress.hpp"

namespace snakepit {
namespace {

// One set of rules, or with --size 4..14 one for each square board.
std::vector<Rules> swept_rules(GameFlags game) {
  const std::string sizes = game.size;
  const auto dots = sizes.find("..");
  if (dots == std::string::npos) return {game.rules()};
  const auto first = parse_number<int>(trim(sizes.substr(0, dots)));
  const auto last = parse_number<int>(trim(sizes.substr(dots + 2)));
  if (!first || !last || *first > *last) {
    throw InputError("bad_rules", "a range of sizes must be like 4..14, not " + in_quotes(sizes));
  }
  std::vector<Rules> sweep;
  for (int side = *first; side <= *last; ++side) {
    game.size = std::to_string(side);
    sweep.push_back(game.rules());
  }
  return sweep;
}

void bench_planners(std::vector<Tally>& tallies, const BenchFlags& flags, Seed first_seed) {
  const std::vector<PlannerChoice> planners(flags.bots.begin(), flags.bots.end());
  for (const PlannerChoice& planner : planners) {
    planner.check_plays(tallies.front().rules);
    for (Tally& tally : tallies) tally.bots.push_back({.bot = planner.name()});
  }
  const long total = std::ssize(tallies) * flags.games;
  std::atomic<long> next = 0;
  long done = 0;
  std::mutex mutex;
  ProgressBar progress;
  const auto work = [&] {
    for (long job = next++; job < total; job = next++) {
      Tally& tally = tallies[job / flags.games];
      const Seed seed = bench_seed(first_seed, static_cast<int>(job % flags.games));
      const std::vector<BenchGame> games = play_headless(tally.rules, planners, seed);
      const std::lock_guard lock(mutex);
      tally.add(seed, games);
      progress.show(++done, total);
    }
  };
  std::vector<std::future<void>> threads(flags.threads.value_or(usable_cores()));
  for (auto& thread : threads) thread = std::async(std::launch::async, work);
  for (auto& thread : threads) thread.get();
}

}  // namespace

int run_bench(const BenchFlags& flags) {
  std::vector<Tally> tallies;
  for (const Rules& rules : swept_rules(flags.game)) tallies.push_back({.rules = rules});
  bench_planners(tallies, flags, flags.game.chosen_seed().value_or(1));
  const auto report = flags.json ? bench_json : (flags.csv ? bench_csv : bench_text);
  std::cout << report(tallies);
  return exit_done;
}

}  // namespace snakepit
