#include "snakepit/bots/planners/past_plans.hpp"

#include "snakepit/bots/planners/planner_kind.hpp"
#include "snakepit/protocol/messages/spectator_messages.hpp"
#include "snakepit/protocol/replay/playback.hpp"

namespace snakepit {

std::string past_plans_json(const Replay& replay, int from, int count,
                            std::chrono::milliseconds time) {
  const auto stop_at = std::chrono::steady_clock::now() + time;
  std::vector<std::unique_ptr<Planner>> planners(replay.players.size());
  Playback playback(replay);
  const Game& game = playback.game();
  std::string plans;
  const auto has_room = [&] {
    constexpr std::size_t most_bytes = 4UL * 1024 * 1024;
    return plans.size() < most_bytes && std::chrono::steady_clock::now() < stop_at;
  };
  bool complete = true;
  do {
    for (int player = 0; complete && player < game.players(); ++player) {
      const ReplayPlayer& recorded = replay.players[player];
      if (recorded.planner.empty() || game.tick() >= std::ssize(recorded.moves) ||
          !game.snake_of(player).alive() ||
          recorded.planner_revision != revision_of_planner(recorded.planner))
        continue;
      auto& planner = planners[player];
      if (!planner) {
        std::vector<std::string> names(player + 1);
        std::ranges::transform(std::span(replay.players).first(player + 1), names.begin(),
                               &ReplayPlayer::name);
        planner = PlannerChoice(recorded.planner)
                      .make(replay.rules, seed_for_last_seat(replay.seed, names));
        planner->set_deadline({stop_at});
      }
      planner->choose(game.board_of(player), game.snake_of(player));
      complete = has_room();
      if (!complete || game.tick() < from) continue;
      plans += (plans.empty() ? "" : ",") +
               encode_plan(replay.match, game.tick(), player, planner->plan());
    }
  } while (complete && game.tick() - from + 1 < count && playback.step());
  return R"({"plans":[)" + plans + R"(],"complete":)" + (complete ? "true}" : "false}");
}

}  // namespace snakepit
