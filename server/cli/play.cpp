#include <iostream>

#include <unistd.h>

#include "snakepit/server/cli/commands.hpp"
#include "snakepit/server/cli/entries.hpp"
#include "snakepit/server/cli/results.hpp"
#include "snakepit/server/cli/terminal_view.hpp"
#include "snakepit/server/referee/archive.hpp"
#include "snakepit/server/runtime/files.hpp"
#include "snakepit/server/runtime/secrets.hpp"

namespace snakepit {
namespace {

void report_match(const MatchRecord& match, const MatchLog& parting_words, const PlayFlags& flags) {
  std::cerr << match.log << parting_words.text();
  if (match.host_trouble) throw HostError(*match.host_trouble);
  std::cerr << format_problems(match.results);
  if (flags.json) {
    std::cout << *end_message(match, {}) << '\n';
  } else {
    std::cout << format_results(match.results) << "Seed " << match.seed << '\n';
  }
  std::cout.flush();
  if (!flags.replay.empty()) write_file(flags.replay, encode(match.replay.value()));
}

}  // namespace

int run_play(const PlayFlags& flags) {
  const bool in_terminal = !flags.watch && !flags.json && isatty(STDOUT_FILENO) == 1;
  const bool for_people = in_terminal || (flags.watch && !flags.json);
  Job job{.rules = flags.game.rules(),
          .timing = flags.timing.timing(for_people ? Pace::fixed : Pace::lockstep),
          .seed = flags.game.chosen_seed().value_or(random_seed()),
          .kind = "operator"};
  job.seats = parse_entries(flags.bots, job.rules, flags.parallel);
  const bool has_remote = any_remote(job.seats);
  const bool serves = flags.watch || has_remote;
  if (flags.watch || in_terminal) job.audience_wait = std::chrono::minutes(1);
  if (!flags.replay.empty()) check_writable(flags.replay);
  if (flags.replay.empty() && !serves) job.replay_bytes = 0;

  const ServiceSettings settings =
      serves ? flags.service : without_needless_data(flags.service, job.seats);
  Service service(settings);
  Arena& arena = service.arena();
  prepare_entries(arena, job.seats);
  const std::string url = serves ? service.listen_for(has_remote) : "";

  std::optional<MatchRecord> record;
  const std::string id = arena.runner.start(
      job, {archive_in(serves ? arena.store : nullptr), [&](const MatchRecord& ended) {
              record = ended;
              service.shut_down();
            }});
  if (serves) {
    (flags.json ? std::cerr : std::cout) << "Watch at " << url << "/#/match/" << id << '\n'
                                         << std::flush;
  }
  MatchLog parting_words(1, settings.arena.limits.bot_log_bytes);
  service.processes().on_parting_words = [&](const std::string& bot, std::string_view line) {
    parting_words.add(0, bot, record ? record->ticks : 0, line);
  };
  std::optional<TerminalView> view;
  if (in_terminal) {
    Match& match = *arena.matches.find_here(id);
    match.watch(view.emplace(match));
  }
  service.run();
  view.reset();

  if (!record) return exit_failed;
  report_match(*record, parting_words, flags);
  return service.interrupted() ? exit_failed : exit_done;
}

}  // namespace snakepit
