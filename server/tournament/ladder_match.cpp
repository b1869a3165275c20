#include "snakepit/server/tournament/ladder_match.hpp"

#include <spdlog/spdlog.h>

#include "snakepit/server/referee/archive.hpp"
#include "snakepit/server/runtime/secrets.hpp"
#include "snakepit/server/tournament/scoreboard.hpp"

namespace snakepit {

bool start_ladder_match(const TournamentServices& services, const Ruleset& ruleset,
                        const std::array<LadderSeat, 2>& seats,
                        std::function<void(const MatchRecord&)> on_end) {
  const Job job{.rules = make_rules({.name = std::string(ruleset.name)}),
                .timing = make_timing(Pace::lockstep, std::nullopt),
                .seed = random_seed(),
                .seats = {seats[0].entry, seats[1].entry},
                .kind = "ladder"};
  const auto rate = [versions = std::array{seats[0].version, seats[1].version}](
                        Database& database, const MatchRecord& match) {
    if (match.aborted) return;
    for (const int seat : {0, 1}) {
      const PlayerResult& own = match.results[seat];
      const PlayerResult& rival = match.results[1 - seat];
      const HeadToHead game = outcome_against(own, rival);
      add_to_ladder(database,
                    {std::string(match.header.rules.ruleset->name), own.name, rival.name, game.wins,
                     game.draws, game.losses, versions[seat], versions[1 - seat]});
    }
  };
  try {
    const int keep = services.runtime.limits.keep_ladder_matches;
    services.runner.start(job, {archive_in(services.store, keep, rate), std::move(on_end)});
    return true;
  } catch (const InputError& error) {
    spdlog::debug("no ladder match: {}", error.what());
    return false;
  }
}

}  // namespace snakepit
