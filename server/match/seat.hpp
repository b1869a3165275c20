#pragma once

#include <memory>
#include <optional>

#include "snakepit/protocol/messages/spectator_messages.hpp"
#include "snakepit/protocol/replay/recorder.hpp"
#include "snakepit/server/match/diagnosis.hpp"
#include "snakepit/server/match/move_queue.hpp"
#include "snakepit/server/match/seat_clock.hpp"
#include "snakepit/server/match/seat_log.hpp"
#include "snakepit/server/runtime/effort.hpp"

namespace snakepit {

// How long a dropped player is waited for.
inline constexpr std::chrono::seconds return_wait{10};

// One player's place in a match: its moves, its time, and whether it is still there. This is all
// of a match that a player acts on.
class Seat {
 public:
  Seat(Match& match, int number, std::shared_ptr<Player> player);

  // For a player that was not ready for this tick. `allowed` replaces the usual time for the move.
  void ready(std::optional<Duration> allowed = {});
  // Throws InputError for a future tick or too many moves.
  void submit(const MoveMessage& move);
  // A built-in planner has finished thinking about `tick`.
  void submit_thought(int tick, Direction move, Duration cpu_time);
  // The player will have no move for `tick`, and need not be waited for.
  void pass(int tick);
  // The player will send no more. It forfeits when the moves that it did send are used up, so that
  // the result does not depend on when that became known.
  void withdraw(const BotFault& cause);
  // Gives up the seat at once.
  void leave();

  // Holds tick 0 for a player who has yet to connect. After `until` it forfeits.
  void await(TimePoint until) { awaited_until_ = until; }
  // The player's connection is gone, or is back and needs the current turn.
  void drop();
  void rejoin();

  void log(std::string_view line);
  // Logs a mistake of the player's. The first is given as its problem.
  void blame(const BotFault& fault);

  Match& match() const { return *match_; }
  // It keeps the match alive.
  std::shared_ptr<Seat> shared();
  int number() const { return number_; }
  bool is_playing() const { return playing_; }
  StartMessage start_message() const;
  // What anybody may see of the player.
  SeatView view() const;
  SeatLog private_log() const;
  LastMove last_move() const { return last_.value_or(LastMove{}); }

 private:
  friend class Match;

  bool is_built_in() const { return planner_ != nullptr; }
  void open_tick();
  void ask();
  void start_clock(std::optional<Duration> allowed);
  void send_turn(TimePoint now);
  void check_clock(TimePoint now);
  void miss_move(TimePoint now);
  void end_turn();
  Direction take_move(Direction heading, Recorder& recorder);

  // Throws HostError if this machine may be why the player has not come.
  bool is_awaited(TimePoint now);
  bool is_waited_for(TimePoint now) const;
  bool is_timed(TimePoint now) const;
  bool is_gone(TimePoint now) const;
  bool has_walked_out(TimePoint now) const;
  TimePoint next_event(TimePoint now) const;

  Match* match_;
  int number_;
  std::shared_ptr<Player> player_;
  BuiltInPlanner* planner_;
  MoveQueue moves_;
  SeatClock clock_;
  Diagnosis diagnosis_;
  Thinking thinking_;
  Thinking last_thinking_;
  std::optional<LastMove> last_;
  Duration latency_{0};
  Effort effort_;
  MoveTimes times_;
  int late_moves_ = 0;
  bool playing_ = true;
  bool left_ = false;
  bool withdrawn_ = false;
  std::optional<TimePoint> awaited_until_;
  std::optional<TimePoint> dropped_at_;
};

}  // namespace snakepit
