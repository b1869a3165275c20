#pragma once

#include <atomic>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "snakepit/protocol/messages/spectator_messages.hpp"
#include "snakepit/protocol/replay/recorder.hpp"
#include "snakepit/server/match/diagnosis.hpp"
#include "snakepit/server/match/match_log.hpp"
#include "snakepit/server/match/move_queue.hpp"
#include "snakepit/server/match/player.hpp"
#include "snakepit/server/match/seat_clock.hpp"
#include "snakepit/server/match/tick_schedule.hpp"
#include "snakepit/server/match/timetable.hpp"
#include "snakepit/server/runtime/effort.hpp"
#include "snakepit/server/runtime/host_error.hpp"
#include "snakepit/server/runtime/workers.hpp"

namespace snakepit {

// How long a dropped player is waited for.
inline constexpr std::chrono::seconds return_wait{10};

// What a match runs on. All three outlive it.
struct Runtime {
  Clock& clock;
  Workers& workers;
  const Limits& limits;
};

struct MatchSetup {
  Rules rules;
  Timing timing;
  Seed seed = 0;
  std::vector<std::shared_ptr<Player>> players;
  // As in MatchHeader.
  std::string kind = "guest";
  std::string tournament;
  // How long a bot may take to start, if not as --start-ms says.
  std::optional<std::chrono::milliseconds> start_time;
  // A longer replay is not kept.
  std::size_t replay_bytes = Recorder::unlimited;
  // How long the match holds tick 0 for a first spectator.
  Duration audience_wait{0};
  // Told of the CPU time that built-in planners use. It may abort the match.
  std::function<void(Match&, Duration)> on_planner_time;
  // That of the other matches on its thread, if there are any. It outlives the match.
  Timetable* timetable = nullptr;
};

// Referees one match: seats, deadlines and queued moves. Lives on the referee's thread.
class Match : public std::enable_shared_from_this<Match> {
 public:
  using OnOver = std::function<void(Match&)>;

  // `on_over` is called when play has ended, and must see to it that announce_end() follows.
  Match(std::string id, MatchSetup setup, Runtime runtime, OnOver on_over);

  void start();
  void abort();
  // Aborts it because of this machine, so that no player is blamed.
  void abort(const HostError& trouble);
  void announce_end();
  // For a match that will be played again, and so must not give its seed away.
  void withhold_seed() { outcome_.seed = 0; }
  void tell_players(const ErrorMessage& error);

  // For a player that was not ready for this tick. `allowed` replaces the usual time for the move.
  void ready(int seat, std::optional<Duration> allowed = {});
  // Throws InputError for a future tick or too many moves.
  void submit(int seat, const MoveMessage& move);
  // A built-in planner has finished thinking about `tick`.
  void submit_thought(int seat, int tick, Direction move, Duration cpu_time);
  // The player will have no move for `tick`, and need not be waited for.
  void pass(int seat, int tick);
  // The player will send no more. It forfeits when the moves that it did send are used up, so that
  // the result does not depend on when that became known.
  void withdraw(int seat, std::string cause);
  // Holds tick 0 for a player who has yet to connect. After `until` it forfeits.
  void await(int seat, TimePoint until);
  void log(int seat, std::string_view line);
  // Logs a mistake of the player's. The first is given as its problem.
  void blame(int seat, const std::string& fault);
  // Gives up the seat for good.
  void leave(int seat);
  // The player's connection is gone, or is back and needs the current turn.
  void drop(int seat);
  void rejoin(int seat);

  void watch(Spectator& spectator);
  void unwatch(Spectator& spectator);
  // Whether anybody wants to see what the planners mean to do, and may.
  bool shows_plans() const;
  void show_plan(int seat, int tick, const Plan& plan);
  // Under the same terms as game().
  SharedText snapshot() const;

  const MatchHeader& header() const { return header_; }
  const std::string& id() const { return header_.id; }
  const Runtime& runtime() const { return runtime_; }
  // Where its slow thinking belongs for now.
  Lane slow_lane() const;
  StartMessage start_message(int seat) const;
  // As the host has set it, if at all.
  std::optional<Duration> chosen_start_time() const;
  // What a bot has for starting and making its first move.
  Duration start_time() const;
  // Whether a planner is waited for, and judged by its CPU time alone.
  bool waits_for_planners() const {
    return header_.timing.pace == Pace::lockstep || header_.rated();
  }
  int tick() const { return tick_; }
  bool over() const { return over_; }
  // For planners on other threads: whether the match has ended, or is about to be aborted.
  const std::atomic<bool>* called_off() const { return &called_off_; }
  bool watched() const { return !spectators_.empty(); }
  bool is_playing(int seat) const { return seats_[seat].playing; }
  // Only for a spectator while it is shown something, or once the match is over: at other times a
  // worker thread may be playing it.
  const Game& game() const { return game_; }
  // What anybody may see of a player.
  SeatView view_of(int seat) const;
  LastMove last_move(int seat) const { return seats_[seat].last.value_or(LastMove{}); }
  // Set once the match is over.
  const EndMessage& outcome() const { return outcome_; }
  // Null if it was too long to keep.
  const Replay* replay() const { return recorder_->replay(); }
  std::string log_text() const { return log_.text(); }
  bool was_aborted() const { return abort_wanted_; }
  const std::optional<HostError>& host_trouble() const { return host_trouble_; }
  std::chrono::system_clock::time_point started() const { return started_; }

  Effort effort(int seat) const { return seats_[seat].effort; }

 private:
  struct Seat {
    std::shared_ptr<Player> player;
    MoveQueue moves;
    Thinking thinking;
    Thinking last_thinking;
    std::optional<LastMove> last;
    SeatClock clock;
    Diagnosis diagnosis;
    Duration latency{0};
    int late_moves = 0;
    bool playing = true;
    bool left = false;
    bool withdrawn = false;
    Effort effort;
    std::optional<TimePoint> awaited_until;
    std::optional<TimePoint> dropped_at;
  };

  void advance();
  bool tick_is_due(TimePoint now);
  bool moves_are_due(TimePoint now) const;
  bool awaits_anyone(TimePoint now);
  void check_clocks(TimePoint now);
  void miss_move(Seat& seat, TimePoint now) const;
  bool is_timed(const Seat& seat, TimePoint now) const;
  static void end_turn(Seat& seat);
  static bool is_waited_for(const Seat& seat, TimePoint now);
  void open_tick();
  void ask(int seat);
  void start_clock(int seat, std::optional<Duration> allowed);
  void send_turn(int seat, TimePoint now);
  void play_tick(TimePoint now);
  void report_ended_snakes();
  void finish();

  static bool is_gone(const Seat& seat, TimePoint now);
  bool is_abandoned(TimePoint now) const;
  bool is_unattended() const;
  TimePoint next_wake(TimePoint now) const;

  void fast_forward();
  void play_slice();

  std::vector<SeatView> seat_views() const;
  void admit_spectators();
  void show_all(Update update, const SharedText& message);

  MatchSetup setup_;
  Runtime runtime_;
  OnOver on_over_;
  MatchHeader header_;
  Game game_;
  std::vector<Seat> seats_;
  std::vector<Direction> moves_;
  TickSchedule schedule_;
  std::unique_ptr<Alarm> alarm_;
  std::optional<Recorder> recorder_;
  MatchLog log_;
  std::chrono::system_clock::time_point started_ = std::chrono::system_clock::now();
  int tick_ = 0;
  std::optional<TimePoint> audience_deadline_;
  std::optional<TimePoint> booked_;

  std::vector<Spectator*> spectators_;
  // Those who came while a worker had the game, and are owed a snapshot.
  std::vector<Spectator*> arriving_;
  // Set during show_all(), so that all who ask for a snapshot then share one.
  mutable std::optional<SharedText> shared_snapshot_;

  // A rival could read a bot's plans by watching.
  bool hides_thinking_ = false;
  bool on_worker_ = false;
  // Whose move the next slice at full speed begins with.
  int next_to_think_ = 0;
  bool out_of_memory_ = false;
  std::atomic<bool> called_off_ = false;
  bool abort_wanted_ = false;
  bool over_ = false;
  std::optional<HostError> host_trouble_;
  EndMessage outcome_;
};

}  // namespace snakepit
