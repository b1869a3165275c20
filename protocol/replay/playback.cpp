#include "snakepit/protocol/replay/playback.hpp"

#include <utility>

#include <fmt/format.h>

#include "snakepit/protocol/text/text.hpp"

namespace snakepit {
namespace {

std::string describe_spawn(std::span<const Spawn> spawns) {
  if (spawns.empty()) return "no more food";
  const Spawn& spawn = spawns.front();
  return fmt::format("food worth {} at [{},{}] on board {} in tick {}", spawn.food.value,
                     spawn.food.at.x, spawn.food.at.y, spawn.board, spawn.tick);
}

// Takes this tick's spawns off the front of `recorded`.
std::optional<std::string> spawns_differ(const Game& game, std::span<const Spawn>& recorded,
                                         std::vector<Spawn>& rolled) {
  rolled.clear();
  append_spawns(rolled, game);
  std::span<const Spawn> left = rolled;
  while (!left.empty() && !recorded.empty() && left.front() == recorded.front()) {
    left = left.subspan(1);
    recorded = recorded.subspan(1);
  }
  if (left.empty() && (recorded.empty() || (recorded.front().tick > game.tick() && !game.over()))) {
    return std::nullopt;
  }
  return fmt::format("the file has {}, but playing it gives {}", describe_spawn(recorded),
                     describe_spawn(left));
}

std::optional<std::string> result_differs(const PlayerResult& recorded, const PlayerResult& played,
                                          bool with_rank) {
  const auto differs = [&](const char* field, auto in_file, auto in_play) {
    return fmt::format("the file has {} {} for {}, but playing it gives {}", field, in_file,
                       in_quotes(played.name), in_play);
  };
  if (recorded.reason != played.reason) {
    return differs("reason", name_of(recorded.reason), name_of(played.reason));
  }
  if (recorded.name != played.name) {
    return differs("name", in_quotes(recorded.name), in_quotes(played.name));
  }
  using R = PlayerResult;
  for (const auto& [field, member] : {std::pair{"moves", &R::moves},
                                      {"score", &R::score},
                                      {"length", &R::length},
                                      {"eaten", &R::eaten},
                                      {"late_moves", &R::late_moves},
                                      {"player", &R::player}}) {
    if (recorded.*member != played.*member) return differs(field, recorded.*member, played.*member);
  }
  if (with_rank && recorded.rank != played.rank) return differs("rank", recorded.rank, played.rank);
  return std::nullopt;
}

}  // namespace

Playback::Playback(const Replay& replay)
    : replay_(replay),
      game_(replay.rules, static_cast<int>(replay.players.size()), replay.seed),
      moves_(replay.players.size()),
      late_moves_(replay.players.size()) {}

bool Playback::step() {
  const auto tick = static_cast<std::size_t>(game_.tick());
  bool stopped = false;
  for (int player = 0; player < game_.players(); ++player) {
    if (!game_.snake_of(player).alive() || tick < replay_.players[player].moves.size()) continue;
    if (replay_.results[player].reason == EndReason::forfeit) {
      game_.retire(player, EndReason::forfeit);
    } else {
      stopped = true;
    }
  }
  if (stopped || game_.over()) {
    game_.conclude();
    return false;
  }
  for (int player = 0; player < game_.players(); ++player) {
    if (!game_.snake_of(player).alive()) continue;
    const std::size_t letter = move_letters.find(replay_.players[player].moves[tick]);
    moves_[player] = all_directions[letter % 4];
    late_moves_[player] += static_cast<int>(letter / 4);
  }
  game_.step(moves_);
  return true;
}

std::optional<LastMove> Playback::last_move(int player) const {
  const std::string& moves = replay_.players[player].moves;
  if (game_.tick() == 0 || game_.tick() > std::ssize(moves)) return std::nullopt;
  const std::size_t letter = move_letters.find(moves[game_.tick() - 1]);
  return LastMove{all_directions[letter % 4],
                  letter < 4 ? MoveSource::sent : MoveSource::by_default};
}

const Thinking* Playback::last_thinking(int player) const {
  const auto& notes = replay_.players[player].notes;
  const auto found = std::ranges::lower_bound(notes, game_.tick() - 1, {}, &Note::tick);
  return found != notes.end() && found->tick == game_.tick() - 1 ? &found->thinking : nullptr;
}

std::optional<std::string> first_disagreement(const Replay& replay) {
  Playback playback(replay);
  const Game& game = playback.game();
  std::span<const Spawn> spawns = replay.spawns;
  std::vector<Spawn> rolled;
  std::vector<int> ranks(replay.players.size());
  std::vector<bool> checked(replay.players.size());
  const auto check_ended_snakes = [&](bool at_end) -> std::optional<std::string> {
    if (at_end) ranks = game.ranks();
    for (int player = 0; player < game.players(); ++player) {
      const Snake& snake = game.snake_of(player);
      if (snake.alive() || (checked[player] && !at_end)) continue;
      checked[player] = true;
      const ReplayPlayer& recorded = replay.players[player];
      if (snake.ended_at_tick != std::ssize(recorded.moves)) {
        return fmt::format("{} ends with {}, but the file has {} moves for it",
                           in_quotes(recorded.name), name_of(*snake.ended), recorded.moves.size());
      }
      const auto played =
          result_of(snake, recorded.name, ranks[player], playback.late_moves(player));
      if (auto problem = result_differs(replay.results[player], played, at_end)) return problem;
    }
    return std::nullopt;
  };

  std::optional<std::string> problem = spawns_differ(game, spawns, rolled);
  while (!problem && playback.step()) {
    problem = check_ended_snakes(false);
    if (!problem) problem = spawns_differ(game, spawns, rolled);
  }
  if (!problem) problem = check_ended_snakes(true);
  if (!problem && (game.tick() != replay.ticks || !spawns.empty())) {
    problem = fmt::format("the match ends here, but the file has {} ticks and {}", replay.ticks,
                          describe_spawn(spawns));
  }
  if (problem) problem = fmt::format("tick {}: {}", game.tick(), *problem);
  return problem;
}

}  // namespace snakepit
