#pragma once

#include <atomic>
#include <memory>
#include <optional>

#include "snakepit/server/match/player.hpp"
#include "snakepit/server/match/recorded_game.hpp"
#include "snakepit/server/runtime/bot_fault.hpp"
#include "snakepit/server/runtime/effort.hpp"

namespace snakepit {

// Plays on a thread of the pool, once only built-in planners are left and nobody watches. It takes
// the whole game from its match, which saves two thread switches on every tick.
class FullSpeedPlay {
 public:
  struct Seat {
    // Null for a seat that is out.
    BuiltInPlanner* planner = nullptr;
    Effort effort;
    std::optional<BotFault> failure;
  };

  FullSpeedPlay(std::unique_ptr<RecordedGame> game, std::vector<Seat> seats, Duration tick,
                const std::atomic<bool>& stop_requested);

  // Plays for a few milliseconds, so that a new spectator or another match hardly waits.
  void play_slice();

  // The rest is for between slices.

  // Some planners have chosen their moves, and must not be asked again.
  bool is_mid_tick() const { return next_to_think_ > 0; }
  bool ran_out_of_memory() const { return out_of_memory_; }
  const std::vector<Seat>& seats() const { return seats_; }
  std::unique_ptr<RecordedGame> give_back() { return std::move(game_); }

 private:
  std::unique_ptr<RecordedGame> game_;
  std::vector<Seat> seats_;
  Duration time_for_a_move_;
  const std::atomic<bool>& stop_requested_;
  int next_to_think_ = 0;
  bool out_of_memory_ = false;
};

}  // namespace snakepit
