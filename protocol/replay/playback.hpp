#pragma once

#include <optional>

#include "snakepit/protocol/messages/server_messages.hpp"
#include "snakepit/protocol/replay/replay.hpp"

namespace snakepit {

// Plays a replay again, through the same engine. The replay must outlive it.
class Playback {
 public:
  explicit Playback(const Replay& replay);

  // Plays one tick. Returns false, having settled the results, if there is none left.
  bool step();

  const Game& game() const { return game_; }
  int late_moves(int player) const { return late_moves_[player]; }
  // The move that led to this position, if the player made one.
  std::optional<LastMove> last_move(int player) const;
  // What the player showed with that move, or null.
  const Thinking* last_thinking(int player) const;

 private:
  const Replay& replay_;
  Game game_;
  std::vector<Direction> moves_;
  std::vector<int> late_moves_;
};

// The first thing in which the replay differs from playing it again, as "tick 12: ...".
std::optional<std::string> first_disagreement(const Replay& replay);

}  // namespace snakepit
