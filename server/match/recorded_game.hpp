#pragma once

#include "snakepit/protocol/replay/recorder.hpp"

namespace snakepit {

// A game and its recording. Whichever thread holds the pointer to this is the one that plays.
struct RecordedGame {
  RecordedGame(const Replay& opening, std::size_t most_bytes)
      : game(opening.rules, static_cast<int>(opening.players.size()), opening.seed),
        recorder(opening, game, most_bytes),
        moves(opening.players.size()) {}

  void step() {
    game.step(moves);
    recorder.tick_played(game);
  }

  Game game;
  Recorder recorder;
  // For the next step, by seat.
  std::vector<Direction> moves;
};

}  // namespace snakepit
