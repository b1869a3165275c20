#pragma once

#include "snakepit/protocol/replay/playback.hpp"

namespace snakepit {

// A stretch of a replay, as the messages that a spectator would have had.
struct FramesRequest {
  int from = 0;
  // Fewer are given if they would pass about a mebibyte.
  int count = 1000;
  // Also what needs the whole match played: the score chart, and when each snake ended.
  bool overview = true;
};

// {"snapshot", "frames", "next", "ticks", "end", "overview"}
std::string encode_frames(const Replay& replay, const FramesRequest& request);

// The whole replay in the same form, one stretch after another. Only the first has the overview.
void encode_all_frames(const Replay& replay, int ticks_in_each,
                       const std::function<void(int from, const std::string&)>& take);

// The `turn` that a player got at a tick, but for its latency. Throws InputError if it got none.
std::string encode_past_turn(const Replay& replay, int tick, int player);

}  // namespace snakepit
