#include "snakepit/protocol/replay/recorder.hpp"

namespace snakepit {

Recorder::Recorder(Replay opening, const Game& game, std::size_t most_bytes)
    : replay_(std::move(opening)), bytes_left_(most_bytes), note_bytes_(replay_.players.size()) {
  tick_played(game);
}

void Recorder::note(int player, int tick, const Thinking& thinking) {
  if (thinking.empty()) return;
  const std::size_t bytes = 32 + thinking.note.size() + 8 * thinking.path.size();
  note_bytes_[player] += bytes;
  if (note_bytes_[player] <= 1024 * 1024 && spend(bytes)) {
    replay_.players[player].notes.push_back({tick, thinking});
  }
}

void Recorder::tick_played(const Game& game) {
  if (given_up_) return;
  const std::size_t before = replay_.spawns.size();
  append_spawns(replay_.spawns, game);
  spend(20 * (replay_.spawns.size() - before));
}

void Recorder::finish(const Game& game, std::vector<PlayerResult> results) {
  replay_.ticks = game.tick();
  replay_.results = std::move(results);
}

void Recorder::give_up() {
  given_up_ = true;
  replay_ = {};
}

}  // namespace snakepit
