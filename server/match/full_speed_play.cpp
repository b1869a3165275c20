#include "snakepit/server/match/full_speed_play.hpp"

namespace snakepit {

FullSpeedPlay::FullSpeedPlay(std::unique_ptr<RecordedGame> game, std::vector<Seat> seats,
                             Duration tick, const std::atomic<bool>& stop_requested)
    : game_(std::move(game)),
      seats_(std::move(seats)),
      // Nobody is waiting, so only a planner with a vast budget is hurried.
      time_for_a_move_(std::max<Duration>(tick, std::chrono::milliseconds(500))),
      stop_requested_(stop_requested) {}

void FullSpeedPlay::play_slice() {
  using std::chrono::steady_clock;
  constexpr std::chrono::milliseconds slice_length{4};
  TimePoint now = steady_clock::now();
  const TimePoint stop_at = now + slice_length;
  const Duration cpu_at = thread_cpu_time() + time_for_a_move_;
  Game& game = game_->game;
  do {
    for (; next_to_think_ < game.players(); ++next_to_think_) {
      const int seat = next_to_think_;
      if (!game.snake_of(seat).alive()) continue;
      if (now >= stop_at || stop_requested_) return;
      try {
        const TimePoint began = now;
        game_->moves[seat] = seats_[seat].planner->think(
            game.board_of(seat), seat, {began + time_for_a_move_, &stop_requested_, cpu_at});
        now = steady_clock::now();
        seats_[seat].effort.add(now - began);
      } catch (const std::bad_alloc&) {
        out_of_memory_ = true;
        return;
      } catch (const std::exception& error) {
        seats_[seat].failure.emplace(std::string("failed: ") + error.what());
        game.retire(seat, EndReason::forfeit);
      }
    }
    next_to_think_ = 0;
    if (game.over() || stop_requested_) return;
    for (int seat = 0; seat < game.players(); ++seat) {
      if (game.snake_of(seat).alive()) game_->recorder.move(seat, game_->moves[seat], false);
    }
    game_->step();
  } while (!game.over() && now < stop_at);
}

}  // namespace snakepit
