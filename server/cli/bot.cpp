#include <iostream>

#include <spdlog/spdlog.h>

#include "snakepit/bots/client/dial.hpp"
#include "snakepit/bots/planners/planner_kind.hpp"
#include "snakepit/protocol/text/text.hpp"
#include "snakepit/server/cli/commands.hpp"
#include "snakepit/server/cli/results.hpp"

namespace snakepit {
namespace {

DialSettings dial_settings(const BotFlags& flags, const PlannerChoice& choice) {
  const std::string own_name(first_characters(choice.name(), Limits{}.max_name));
  DialSettings settings{
      .url = flags.connect,
      .hello = {.name = flags.name.empty() ? own_name : flags.name, .token = flags.token},
      .on_end =
          [](const EndMessage& end) {
            std::cout << "Match " << printable(end.match) << '\n'
                      << format_results(end.results) << std::flush;
          },
      .on_problem = [](const std::string& problem) { spdlog::warn("{}", problem); }};
  if (flags.ladder) {
    settings.ladder = LadderMessage{flags.game.rules().ruleset};
    choice.check_plays(flags.game.rules());
  }
  // An entrant that names nobody to play waits to be put in matches.
  if (flags.token.empty() || !flags.opponents.empty() || !flags.room.empty()) {
    settings.play = {.rules = flags.game.rules(),
                     .timing = flags.timing.timing(Pace::fixed),
                     .seed = flags.game.chosen_seed(),
                     .opponents = flags.opponents,
                     .room = flags.room,
                     .seats = flags.seats};
    choice.check_plays(settings.play->rules);
  }
  settings.matches = flags.matches.value_or(settings.play ? 1 : 0);
  return settings;
}

}  // namespace

int run_bot(const BotFlags& flags) {
  const PlannerChoice choice(flags.planner);
  // A bot is not told the seed of its match, so its own randomness comes from --seed.
  const Seed seed = planner_seed(flags.game.chosen_seed().value_or(0), 0);
  BotDriver driver([&](const Rules& rules) { return choice.make(rules, seed); },
                   flags.show_thinking);
  if (flags.connect.empty()) {
    play_over_stdio(driver);
  } else {
    play_over_websocket(driver, dial_settings(flags, choice));
  }
  return exit_done;
}

}  // namespace snakepit
