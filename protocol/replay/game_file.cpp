#include "snakepit/protocol/replay/game_file.hpp"

#include <fmt/format.h>
#include <nlohmann/json.hpp>

#include "snakepit/protocol/messages/battlesnake.hpp"
#include "snakepit/protocol/replay/playback.hpp"
#include "snakepit/protocol/text/input_error.hpp"

namespace snakepit {
namespace {

std::string request_line(const Replay& replay, const Playback& playback) {
  const Board& board = playback.game().boards().front();
  std::vector<BattlesnakeSeat> seats;
  for (const ReplayPlayer& player : replay.players) {
    const auto last = playback.last_move(static_cast<int>(seats.size()));
    seats.push_back({.name = player.name,
                     .colour = player.colour,
                     .last_move = last ? std::optional(last->move) : std::nullopt});
  }
  const auto living = std::ranges::find_if(board.snakes, &Snake::alive);
  const int you = living == board.snakes.end() ? 0 : living->player;
  return encode_battlesnake_game(replay.match, board, you, replay.timing.tick, seats) + '\n';
}

std::string winner_line(const Replay& replay) {
  std::vector<PlayerResult> winners = replay.results;
  std::erase_if(winners, [](const PlayerResult& result) {
    return result.rank > 1 ||
           (result.reason != EndReason::survived && result.reason != EndReason::filled);
  });
  const bool is_won = winners.size() == 1;
  return dump_in_order({{"winnerId", is_won ? fmt::format("snake-{}", winners[0].player) : ""},
                        {"winnerName", is_won ? winners[0].name : ""},
                        {"isDraw", !is_won && replay.players.size() > 1}}) +
         '\n';
}

}  // namespace

std::string encode_game_file(const Replay& replay) {
  Playback playback(replay);
  if (playback.game().boards().size() > 1) {
    throw InputError(
        "usage", "a Battlesnake game file holds one board, and this match is a race on several");
  }
  std::string turns = request_line(replay, playback);
  const std::string game = dump_in_order(OrderedJson::parse(turns)["game"]);
  constexpr std::size_t most_bytes = 256 * 1024 * 1024;
  while (playback.step()) {
    turns += request_line(replay, playback);
    if (turns.size() > most_bytes)
      throw InputError("too_large", "the match is too long for a game file of 256 MiB");
  }
  return game + '\n' + turns + winner_line(replay);
}

}  // namespace snakepit
