#include <iostream>

#include <unistd.h>

#include "snakepit/server/cli/commands.hpp"
#include "snakepit/server/cli/results.hpp"
#include "snakepit/server/cli/terminal_view.hpp"
#include "snakepit/server/players/planner_player.hpp"
#include "snakepit/server/runtime/secrets.hpp"

namespace snakepit {

int run_play(const PlayFlags& flags) {
  const bool in_terminal = !flags.watch && !flags.json && isatty(STDOUT_FILENO) == 1;
  const bool for_people = in_terminal || (flags.watch && !flags.json);
  MatchSetup setup{.rules = flags.game.rules(),
                   .timing = flags.timing.timing(for_people ? Pace::fixed : Pace::lockstep),
                   .seed = flags.game.chosen_seed().value_or(random_seed())};
  if (flags.watch) setup.audience_wait = std::chrono::minutes(1);

  ServiceSettings settings = flags.service;
  settings.arena.no_exhibitions = true;
  Service service(settings);
  for (const std::string& bot : flags.bots) seat_planner(setup, PlannerChoice(bot));
  const auto match = service.arena().matches.create(
      std::move(setup), [&](const Match& /*ended*/) { service.shut_down(); });
  if (flags.watch) {
    const std::string url = service.listen();
    (flags.json ? std::cerr : std::cout) << "Watch at " << url << "/#/match/" << match->id() << '\n'
                                         << std::flush;
  }

  std::optional<TerminalView> view;
  if (in_terminal) match->watch(view.emplace());
  match->start();
  service.run();
  view.reset();

  if (!match->over()) return exit_failed;
  if (flags.json) {
    std::cout << encode(match->outcome()) << '\n';
  } else {
    std::cout << format_results(match->outcome().results) << "Seed " << match->outcome().seed
              << '\n';
  }
  return service.interrupted() ? exit_failed : exit_done;
}

}  // namespace snakepit
