#include "snakepit/protocol/replay/frames.hpp"

#include <nlohmann/json.hpp>

#include "snakepit/protocol/messages/game_json.hpp"
#include "snakepit/protocol/messages/spectator_messages.hpp"
#include "snakepit/protocol/text/input_error.hpp"

namespace snakepit {
namespace {

void seek(Playback& playback, int tick) {
  while (playback.game().tick() < tick && playback.step()) {
  }
}

std::vector<SeatView> views_of(const Replay& replay, const Playback& playback) {
  std::vector<SeatView> views(playback.game().players());
  for (int player = 0; player < std::ssize(views); ++player) {
    views[player] = {playback.late_moves(player), playback.last_thinking(player),
                     replay.players[player].colour};
  }
  return views;
}

std::string overview_json(const Replay& replay) {
  constexpr int samples = 300;
  const std::size_t players = replay.players.size();
  std::vector<int> ticks;
  std::vector<std::vector<int>> scores(players);
  std::vector<std::vector<int>> lengths(players);
  Playback playback(replay);
  const Game& game = playback.game();
  for (long sample = 0; sample <= samples; ++sample) {
    seek(playback, static_cast<int>(replay.ticks * sample / samples));
    if (!ticks.empty() && ticks.back() == game.tick()) continue;
    ticks.push_back(game.tick());
    for (int player = 0; player < game.players(); ++player) {
      scores[player].push_back(game.snake_of(player).score);
      lengths[player].push_back(game.snake_of(player).length());
    }
  }
  std::vector<std::size_t> ended_at(players);
  for (std::size_t player = 0; player < players; ++player)
    ended_at[player] = replay.players[player].moves.size();
  return dump_json(
      {{"ticks", ticks}, {"scores", scores}, {"lengths", lengths}, {"ended_at", ended_at}});
}

std::string encode_stretch(const Replay& replay, Playback& playback, const FramesRequest& request) {
  MatchHeader header{replay.match, replay.rules, replay.timing, {}, "replay"};
  for (const ReplayPlayer& player : replay.players) header.players.push_back(player.name);
  const Game& game = playback.game();
  seek(playback, request.from);
  const std::string snapshot = encode_snapshot(header, game, views_of(replay, playback));

  constexpr std::size_t most_bytes = 1024 * 1024;
  std::string frames;
  bool more = true;
  for (int count = 0; count < request.count && frames.size() < most_bytes; ++count) {
    more = playback.step();
    if (!more) break;
    frames += (count == 0 ? "" : ",") + encode_frame(header, game, views_of(replay, playback));
  }
  return fmt::format(
      R"({{"snapshot":{},"frames":[{}],"next":{},"ticks":{},"end":{},"overview":{}}})", snapshot,
      frames, more && game.tick() < replay.ticks ? std::to_string(game.tick()) : "null",
      replay.ticks, encode(EndMessage{replay.match, replay.seed, replay.results}),
      request.overview ? overview_json(replay) : "null");
}

}  // namespace

std::string encode_frames(const Replay& replay, const FramesRequest& request) {
  Playback playback(replay);
  return encode_stretch(replay, playback, request);
}

void encode_all_frames(const Replay& replay, int ticks_in_each,
                       const std::function<void(int from, const std::string&)>& take) {
  Playback playback(replay);
  for (int from = -1;
       from < playback.game().tick() && (from < 0 || playback.game().tick() < replay.ticks);) {
    from = playback.game().tick();
    take(from, encode_stretch(replay, playback, {from, ticks_in_each, from == 0}));
  }
}

std::string encode_past_turn(const Replay& replay, int tick, int player) {
  Playback playback(replay);
  seek(playback, tick);
  const Game& game = playback.game();
  if (player >= game.players() || game.tick() != tick || !game.snake_of(player).alive()) {
    throw InputError("not_found", fmt::format("player {} had no turn at tick {}", player, tick));
  }
  return encode(TurnMessage{replay.match, game.board_of(player), player, replay.timing.tick,
                            playback.last_move(player)});
}

}  // namespace snakepit
