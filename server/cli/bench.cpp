#include <future>
#include <iostream>
#include <mutex>

#include "snakepit/protocol/text/text.hpp"
#include "snakepit/server/bench/headless.hpp"
#include "snakepit/server/bench/refereed.hpp"
#include "snakepit/server/bench/report.hpp"
#include "snakepit/server/cli/commands.hpp"
#include "snakepit/server/cli/entries.hpp"
#include "snakepit/server/cli/progress.hpp"
#include "snakepit/server/runtime/cores.hpp"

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

void bench_planners(std::vector<Tally>& tallies, const std::vector<PlannerChoice>& planners,
                    const BenchFlags& flags, Seed first_seed) {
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

void bench_refereed(std::vector<Tally>& tallies, std::vector<Entry> bots, const BenchFlags& flags,
                    Seed first_seed) {
  if (any_remote(bots)) {
    throw InputError("usage", "bench takes no remote: bots; enter them in a series tournament");
  }
  Service service(without_needless_data(flags.service, bots));
  prepare_entries(service.arena(), bots);
  ProgressBar progress;
  const long total = std::ssize(tallies) * flags.games;
  RefereedBench bench(service.arena().runner,
                      {bots, make_timing(Pace::lockstep, flags.tick_ms), first_seed, flags.games,
                       flags.threads.value_or(usable_cores())},
                      tallies, [&](long played) {
                        progress.show(played, total);
                        if (played == total || bench.host_trouble()) service.shut_down();
                      });
  bench.start_games();
  service.run();
  if (bench.host_trouble()) throw HostError(*bench.host_trouble());
  if (!bench.finished()) throw std::runtime_error("stopped before the last game");
}

}  // namespace

int run_bench(const BenchFlags& flags) {
  std::vector<Tally> tallies;
  for (const Rules& rules : swept_rules(flags.game)) tallies.push_back({.rules = rules});
  const std::vector<Entry> bots = parse_entries(flags.bots, tallies.front().rules, flags.parallel);
  for (const Tally& tally : tallies) check_player_count(tally.rules, static_cast<int>(bots.size()));
  std::vector<PlannerChoice> planners;
  for (const Entry& entry : bots) {
    if (const auto* planner = entry.bot.as<PlannerChoice>()) planners.push_back(*planner);
    for (Tally& tally : tallies) tally.bots.push_back({.bot = entry.bot.name});
  }
  const Seed first_seed = flags.game.chosen_seed().value_or(1);
  if (planners.size() == bots.size()) {
    bench_planners(tallies, planners, flags, first_seed);
  } else {
    bench_refereed(tallies, bots, flags, first_seed);
  }
  const auto report = flags.json ? bench_json : (flags.csv ? bench_csv : bench_text);
  std::cout << report(tallies);
  return exit_done;
}

}  // namespace snakepit
