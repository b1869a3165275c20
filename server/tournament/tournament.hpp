#pragma once

#include <set>

#include "snakepit/server/tournament/reporter.hpp"
#include "snakepit/server/tournament/throttle.hpp"

namespace snakepit {

// While a copy of it exists, no other process can run or change that tournament.
using Claim = std::shared_ptr<Descriptor>;

// Plays the fixtures of one contest, and counts each once it is on disk.
class Tournament : public std::enable_shared_from_this<Tournament> {
 public:
  // `on_change` is called whenever another fixture may be able to start.
  Tournament(TournamentServices services, TournamentRecord record, std::unique_ptr<Contest> contest,
             Claim claim, Task on_change);

  // Returns whether it started a fixture. Without a free core, only one for workers can start.
  bool start_fixture(bool has_free_core);
  // Aborts its live matches, which count for nothing and are played again if it is resumed.
  void halt();
  // While it is paused, it finishes its live matches and starts no others.
  void set_paused(bool paused);

  const std::string& id() const { return reporter_->record().id; }
  const Contest& contest() const { return *contest_; }
  Reporter& reporter() const { return *reporter_; }
  // Its matches that use this machine's cores.
  int local_matches() const { return local_matches_; }
  // It has finished, or is paused and has come to rest.
  bool is_over() const {
    return contest_->finished() ? reporter_->done() : paused_ && in_play_.empty();
  }
  // Why it could not go on for now. It tries again after a while.
  const std::optional<Failure>& failure() const { return failure_; }
  // It is no use to try again.
  bool has_given_up() const { return failure_ && failure_->code() == workers_failed; }

 private:
  struct FixtureInPlay;

  bool any_bot(const Fixture& fixture, const std::function<bool(const Entry&)>& test) const;
  std::vector<Job> jobs_for(const Fixture& fixture) const;
  void launch(const std::shared_ptr<FixtureInPlay>& playing);
  void take_record(const std::shared_ptr<FixtureInPlay>& playing, std::size_t table,
                   const SharedRecord& record, Runner::Announce announce);
  void store(const std::shared_ptr<FixtureInPlay>& playing);
  void settle(FixtureInPlay& playing, Verdict verdict);
  void fail(const Failure& error);
  void slow_down(const HostError& trouble, const FixtureInPlay& playing);

  TournamentServices services_;
  std::shared_ptr<Contest> contest_;
  std::shared_ptr<Reporter> reporter_;
  Claim claim_;
  Task on_change_;
  TimePoint began_;
  std::set<std::shared_ptr<FixtureInPlay>> in_play_;
  std::unique_ptr<Alarm> retry_alarm_;
  std::optional<Failure> failure_;
  std::set<std::string> warned_about_;
  Throttle throttle_;
  int local_matches_ = 0;
  int matches_away_ = 0;
  bool failed_alone_ = false;
  bool paused_ = false;
  bool halted_ = false;
};

}  // namespace snakepit
