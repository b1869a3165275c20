#include <iostream>

#include <unistd.h>

#include "snakepit/server/cli/commands.hpp"
#include "snakepit/server/cli/results.hpp"
#include "snakepit/server/cli/terminal_view.hpp"
#include "snakepit/server/referee/archive.hpp"
#include "snakepit/server/runtime/files.hpp"
#include "snakepit/server/runtime/secrets.hpp"

namespace snakepit {
namespace {

void report_match(const Match& match, const MatchLog& parting_words, const PlayFlags& flags) {
  std::cerr << match.log_text() << parting_words.text();
  if (match.host_trouble()) throw HostError(*match.host_trouble());
  std::cerr << format_problems(match.outcome().results);
  if (flags.json) {
    std::cout << encode(match.outcome()) << '\n';
  } else {
    std::cout << format_results(match.outcome().results) << "Seed " << match.outcome().seed << '\n';
  }
  std::cout.flush();
  if (!flags.replay.empty()) write_file(flags.replay, encode(*match.replay()));
}

}  // namespace

int run_play(const PlayFlags& flags) {
  const bool in_terminal = !flags.watch && !flags.json && isatty(STDOUT_FILENO) == 1;
  const bool for_people = in_terminal || (flags.watch && !flags.json);
  MatchSetup setup{.rules = flags.game.rules(),
                   .timing = flags.timing.timing(for_people ? Pace::fixed : Pace::lockstep),
                   .seed = flags.game.chosen_seed().value_or(random_seed()),
                   .kind = "operator"};
  const std::vector<Entry> entries = parse_entries(flags.bots, setup.rules, flags.parallel);
  const bool has_remote = any_remote(entries);
  const bool serves = flags.watch || has_remote;
  if (flags.watch) setup.audience_wait = std::chrono::minutes(1);
  if (!flags.replay.empty()) check_writable(flags.replay);
  if (flags.replay.empty() && !serves) setup.replay_bytes = 0;

  ServiceSettings settings = flags.service;
  if (!serves) settings.data.clear();
  Service service(settings);
  Arena& arena = service.arena();
  for (const Entry& entry : entries) {
    arena.seating.check(entry.bot);
    arena.seating.seat(setup, entry, arena.runtime.clock.now(), default_grace);
  }
  const std::string url = serves ? service.listen_for(has_remote) : "";
  const auto match = arena.matches.create(std::move(setup), archive_in(arena.store),
                                          [&](const Match& /*ended*/) { service.shut_down(); });
  if (serves) {
    (flags.json ? std::cerr : std::cout) << "Watch at " << url << "/#/match/" << match->id() << '\n'
                                         << std::flush;
  }

  MatchLog parting_words(1, settings.arena.limits.bot_log_bytes);
  service.processes().on_parting_words = [&](const std::string& bot, std::string_view line) {
    parting_words.add(0, bot, match->tick(), line);
  };
  std::optional<TerminalView> view;
  if (in_terminal) match->watch(view.emplace());
  match->start();
  service.run();
  view.reset();

  if (!match->over()) return exit_failed;
  report_match(*match, parting_words, flags);
  return service.interrupted() ? exit_failed : exit_done;
}

}  // namespace snakepit
