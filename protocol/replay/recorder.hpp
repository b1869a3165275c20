#pragma once

#include <limits>

#include "snakepit/protocol/replay/replay.hpp"

namespace snakepit {

// Writes down a match as it is played.
class Recorder {
 public:
  static constexpr std::size_t unlimited = std::numeric_limits<std::size_t>::max();

  // `opening` has its players, but no moves. Past about `most_bytes` the recording is given up.
  Recorder(Replay opening, const Game& game, std::size_t most_bytes);

  void move(int player, Direction move, bool late) {
    if (!spend(1)) return;
    replay_.players[player].moves += move_letters[static_cast<std::size_t>(move) + (late ? 4 : 0)];
  }
  // A player's notes are kept up to a mebibyte, so that they cannot crowd out the match.
  void note(int player, int tick, const Thinking& thinking);
  void colour(int player, std::string_view colour) {
    if (!given_up_) replay_.players[player].colour = colour;
  }
  void tick_played(const Game& game);
  void finish(const Game& game, std::vector<PlayerResult> results);

  // Null if it was given up.
  const Replay* replay() const { return given_up_ ? nullptr : &replay_; }

 private:
  bool spend(std::size_t bytes) {
    if (bytes > bytes_left_) give_up();
    if (!given_up_) bytes_left_ -= bytes;
    return !given_up_;
  }
  void give_up();

  Replay replay_;
  std::size_t bytes_left_;
  std::vector<std::size_t> note_bytes_;
  bool given_up_ = false;
};

}  // namespace snakepit
