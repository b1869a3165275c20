#pragma once

#include <atomic>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "snakepit/server/match/match_log.hpp"
#include "snakepit/server/match/recorded_game.hpp"
#include "snakepit/server/match/seat.hpp"
#include "snakepit/server/match/short_game.hpp"
#include "snakepit/server/match/tick_schedule.hpp"
#include "snakepit/server/match/timetable.hpp"
#include "snakepit/server/match/watchable.hpp"
#include "snakepit/server/runtime/runtime.hpp"

namespace snakepit {

class FullSpeedPlay;

struct MatchSetup {
  Rules rules;
  Timing timing;
  Seed seed = 0;
  std::vector<std::shared_ptr<Player>> players;
  // As in MatchHeader.
  std::string kind = "guest";
  std::string tournament;
  std::string round;
  // In place of this process's own, if not null.
  std::shared_ptr<const Limits> limits;
  // How long a bot may take to start, if not as --start-ms says.
  std::optional<std::chrono::milliseconds> start_time;
  // A longer replay is not kept.
  std::size_t replay_bytes = Recorder::unlimited;
  // How long the match holds tick 0 for a first spectator.
  Duration audience_wait{0};
  // These first ticks keep no pace, so that the audience finds the game under way.
  int head_start = 0;
  std::optional<ShortGame> short_game;
  // Told of the CPU time that built-in planners use. If it returns false, the match is aborted.
  std::function<bool(Duration)> on_planner_time;
};

// Decides when each tick of one match is played, and when the match is over. Lives on the
// referee's thread.
class Match final : public Watchable, public std::enable_shared_from_this<Match> {
 public:
  using OnOver = std::function<void(Match&)>;

  // `on_over` is called when play has ended, and must see to it that announce_end() follows.
  Match(std::string id, MatchSetup setup, Runtime runtime, Timetable& timetable, OnOver on_over);

  void start();
  void abort() override;
  // Aborts it because of this machine, so that no player is blamed.
  void abort(const HostError& trouble);
  void announce_end(const SharedText& end, Verdict verdict) override;

  Seat& seat(int number) { return seats_[number]; }
  const Seat& seat(int number) const { return seats_[number]; }

  void watch(Spectator& spectator) override;
  void unwatch(Spectator& spectator) override;
  const Audience& audience() const override { return audience_; }
  // Whether anybody wants to see what the planners mean to do, and may.
  bool shows_plans() const { return !header_.rated() && audience_.wants_plans(); }
  void show_plan(int seat, int tick, const Plan& plan);

  const MatchHeader& header() const override { return header_; }
  const std::string& id() const { return header_.id; }
  const Runtime& runtime() const { return runtime_; }
  std::chrono::system_clock::time_point started() const override { return started_; }
  int tick() const override { return tick_; }
  bool over() const { return record_ != nullptr; }
  // Null until it is over.
  const std::shared_ptr<const MatchRecord>& record() const override { return record_; }
  std::string log_text() const override { return log_.text(); }
  SeatLog private_log(int seat) const override { return seats_[seat].private_log(); }
  // The moves so far. Null while the pool has the game, which it gives back for a spectator.
  const Replay* recording() const { return game_ ? game_->recorder.replay() : nullptr; }
  // A spectator that is being shown something may ask for it, and so may a player that is not a
  // planner while it plays or hears the end. At other times the pool may have it, and this throws.
  const Game& game() const;

  // As the host has set it, if at all.
  std::optional<Duration> chosen_start_time() const;
  // What a bot has for starting and making its first move.
  Duration start_time() const;
  // Whether a planner is waited for, and judged by its CPU time alone.
  bool waits_for_planners() const {
    return header_.timing.pace == Pace::lockstep || header_.rated();
  }
  // Where its slow thinking belongs for now.
  Lane slow_lane() const { return timetable_.is_busy(now()) ? Lane::spare : Lane::slow; }
  // Planners read it on other threads. It is set by an abort, and at the end.
  const std::atomic<bool>& stop_requested() const { return stop_requested_; }

 private:
  friend class Seat;

  TimePoint now() const { return runtime_.clock.now(); }
  void advance();
  void advance_soon();
  bool tick_is_due(TimePoint now);
  bool awaits_anyone(TimePoint now);
  TimePoint next_wake(TimePoint now) const;
  bool must_end(TimePoint now) const;
  bool is_unattended() const;
  bool keeps_pace() const { return setup_.timing.pace == Pace::fixed && game_; }
  void open_tick();
  void play_tick(TimePoint now);
  void forfeit(int seat);
  void report_ended_snakes();
  void finish();
  void hand_game_to_pool();
  void play_slice(const std::shared_ptr<FullSpeedPlay>& play);
  void take_game_back(FullSpeedPlay& play);
  void spend_planner_time(Duration cpu_time);
  std::vector<SeatView> seat_views() const;

  MatchSetup setup_;
  Runtime runtime_;
  Timetable& timetable_;
  OnOver on_over_;
  MatchHeader header_;
  std::chrono::system_clock::time_point started_ = std::chrono::system_clock::now();
  // Null while a FullSpeedPlay has it.
  std::unique_ptr<RecordedGame> game_;
  int tick_ = 0;
  std::vector<Seat> seats_;
  // A rival could read a bot's plans by watching.
  bool hides_thinking_ = false;
  TickSchedule schedule_;
  std::optional<TimePoint> booked_;
  std::unique_ptr<Alarm> alarm_;
  Audience audience_;
  std::optional<TimePoint> audience_deadline_;
  MatchLog log_;
  std::atomic<bool> stop_requested_ = false;
  std::optional<HostError> host_trouble_;
  std::shared_ptr<const MatchRecord> record_;
};

// The `end` message for a record.
SharedText end_message(const MatchRecord& record, Verdict verdict);

}  // namespace snakepit
