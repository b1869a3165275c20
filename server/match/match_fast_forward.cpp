// Playing at full speed, once only built-in planners are left and nobody watches. A worker takes
// the whole game for a slice of time, which saves two thread switches on every tick.
#include <spdlog/spdlog.h>

#include "snakepit/server/match/match.hpp"

namespace snakepit {
namespace {

// Short enough that a new spectator, or another match's planner, hardly waits.
constexpr std::chrono::milliseconds slice_length{4};

}  // namespace

void Match::fast_forward() {
  on_worker_ = true;
  alarm_->cancel();
  runtime_.workers.run(
      slow_lane(), [this] { play_slice(); },
      [this, keep_alive = shared_from_this()](Duration cpu_time) {
        if (setup_.on_planner_time) setup_.on_planner_time(*this, cpu_time);
        if (out_of_memory_) abort(host_error("let a planner think", ENOMEM));
        // A tick is finished where it was begun, so that no planner is asked twice.
        if (next_to_think_ > 0 && !abort_wanted_) return fast_forward();
        on_worker_ = false;
        tick_ = game_.tick();
        admit_spectators();
        if (!game_.over() && !abort_wanted_ && !is_abandoned(runtime_.clock.now())) {
          report_ended_snakes();
          open_tick();
        }
        advance();
      });
}

// Runs on the worker, and so touches the game and the planners alone.
void Match::play_slice() {
  using std::chrono::steady_clock;
  TimePoint now = steady_clock::now();
  const TimePoint stop_at = now + slice_length;
  // Nobody is waiting, so only a planner with a vast budget is hurried.
  const Duration time_for_a_move =
      std::max<Duration>(setup_.timing.tick, std::chrono::milliseconds(500));
  const Duration cpu_at = thread_cpu_time() + time_for_a_move;
  do {
    for (; next_to_think_ < game_.players(); ++next_to_think_) {
      const int seat = next_to_think_;
      if (!game_.snake_of(seat).alive()) continue;
      if (now >= stop_at || called_off_) return;
      try {
        const TimePoint began = now;
        moves_[seat] = seats_[seat].player->built_in_planner()->think(
            game_.board_of(seat), seat, {began + time_for_a_move, &called_off_, cpu_at});
        now = steady_clock::now();
        seats_[seat].effort.add(now - began);
      } catch (const std::bad_alloc&) {
        out_of_memory_ = true;
        return;
      } catch (const std::exception& error) {
        seats_[seat].diagnosis.set_failure(std::string("failed: ") + error.what());
        spdlog::error("match {}: {} failed: {}", id(), header_.players[seat], error.what());
        game_.retire(seat, EndReason::forfeit);
      }
    }
    next_to_think_ = 0;
    if (game_.over() || called_off_) return;
    for (int seat = 0; seat < game_.players(); ++seat) {
      if (game_.snake_of(seat).alive()) recorder_->move(seat, moves_[seat], false);
    }
    game_.step(moves_);
    recorder_->tick_played(game_);
  } while (!game_.over() && now < stop_at);
}

}  // namespace snakepit
