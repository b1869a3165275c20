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

void bench_planners(BenchSchedule& schedule, const std::vector<PlannerChoice>& planners,
                    const BenchFlags& flags) {
  std::mutex mutex;
  ProgressBar progress;
  const auto work = [&] {
    std::unique_lock lock(mutex);
    while (const auto ticket = schedule.next()) {
      lock.unlock();
      auto games = play_headless(schedule.rules_of(*ticket), planners, ticket->seed);
      lock.lock();
      schedule.add(*ticket, std::move(games));
      progress.show(schedule.counted(), schedule.total());
    }
  };
  std::vector<std::future<void>> threads(flags.threads.value_or(usable_cores()));
  for (auto& thread : threads) thread = std::async(std::launch::async, work);
  for (auto& thread : threads) thread.get();
}

void bench_refereed(BenchSchedule& schedule, std::vector<Entry> bots, const BenchFlags& flags) {
  if (any_remote(bots)) {
    throw InputError("usage", "bench takes no remote: bots; enter them in a series tournament");
  }
  Service service(without_needless_data(flags.service, bots));
  prepare_entries(service.arena(), bots);
  ProgressBar progress;
  const auto is_finished = [&] { return schedule.counted() == schedule.total(); };
  RefereedBench bench(
      service.arena().runner,
      {bots, make_timing(Pace::lockstep, flags.tick_ms), flags.threads.value_or(usable_cores())},
      schedule, [&] {
        progress.show(schedule.counted(), schedule.total());
        if (is_finished() || bench.host_trouble()) service.shut_down();
      });
  bench.start_games();
  service.run();
  if (bench.host_trouble()) throw HostError(*bench.host_trouble());
  if (!is_finished()) throw std::runtime_error("stopped before the last game");
}

std::optional<Sprt> chosen_test(const BenchFlags& flags) {
  if (!flags.sprt) return std::nullopt;
  if (flags.bots.size() != 2)
    throw InputError("usage", "--sprt compares two bots: the old one, and then the new");
  if (flags.sprt_gain > 0 && flags.sprt_gain < 0.5) return Sprt(flags.sprt_gain);
  throw InputError("usage",
                   "--sprt-gain must be above 0 and below 0.5; 0.05 looks for 55% of the points");
}

}  // namespace

int run_bench(const BenchFlags& flags) {
  std::vector<Tally> tallies;
  for (const Rules& rules : swept_rules(flags.game))
    tallies.push_back({.rules = rules, .sprt = chosen_test(flags)});
  const std::vector<Entry> bots = parse_entries(flags.bots, tallies.front().rules, flags.parallel);
  for (const Tally& tally : tallies) check_player_count(tally.rules, static_cast<int>(bots.size()));
  std::vector<PlannerChoice> planners;
  for (const Entry& entry : bots) {
    if (const auto* planner = entry.bot.as<PlannerChoice>()) planners.push_back(*planner);
    for (Tally& tally : tallies) tally.bots.push_back({.bot = entry.bot.name});
  }
  BenchSchedule schedule(tallies, flags.games.value_or(flags.sprt ? 10'000 : 100),
                         flags.game.chosen_seed().value_or(1));
  if (planners.size() == bots.size()) {
    bench_planners(schedule, planners, flags);
  } else {
    bench_refereed(schedule, bots, flags);
  }
  const auto report = flags.json ? bench_json : (flags.csv ? bench_csv : bench_text);
  std::cout << report(tallies);
  return exit_done;
}

}  // namespace snakepit
