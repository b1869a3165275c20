#pragma once

#include <set>

#include "snakepit/server/store/tournaments.hpp"
#include "snakepit/server/tournament/services.hpp"
#include "snakepit/server/tournament/standings.hpp"
#include "snakepit/server/tournament/throttle.hpp"

namespace snakepit {

// Plays the fixtures of one contest, and counts each once it is on disk.
class Tournament : public std::enable_shared_from_this<Tournament> {
 public:
  // `on_change` is called whenever another fixture may be able to start.
  Tournament(TournamentServices services, TournamentRecord record, std::unique_ptr<Contest> contest,
             Descriptor claim, Task on_change);

  // Returns whether it started a fixture.
  bool start_fixture();
  // Aborts its live matches, which count for nothing and are played again if it is resumed.
  void halt();

  const std::string& id() const { return record_.id; }
  const Contest& contest() const { return *contest_; }
  // With the last report that was written.
  const TournamentRecord& record() const { return record_; }
  // Calls `use` once the record has every result so far. If reports are slow to write, it calls at
  // once, and the record is the one that was last saved.
  void with_report(Task use);
  // Its matches that use this machine's cores.
  int local_matches() const { return local_matches_; }
  // Its final report is stored.
  bool done() const { return done_; }
  // Why it could not go on for now. It tries again after a while.
  const std::optional<Failure>& failure() const { return failure_; }

 private:
  struct FixtureInPlay;

  std::vector<Job> jobs_for(const Fixture& fixture) const;
  void launch(const std::shared_ptr<FixtureInPlay>& playing);
  void take_record(const std::shared_ptr<FixtureInPlay>& playing, std::size_t table,
                   const SharedRecord& record, Runner::Announce announce);
  void store(const std::shared_ptr<FixtureInPlay>& playing);
  void settle(FixtureInPlay& playing, Verdict verdict);
  void fail(const Failure& error);
  void slow_down(const HostError& trouble, const FixtureInPlay& playing);
  ReportDraft draft() const;
  void refresh_report(Task then);
  void save_soon();
  void save_report();
  void save(std::function<TournamentRecord()> make_record, bool last);

  TournamentServices services_;
  TournamentRecord record_;
  std::unique_ptr<Contest> contest_;
  Descriptor claim_;
  Task on_change_;
  TimePoint began_;
  std::set<std::shared_ptr<FixtureInPlay>> in_play_;
  std::unique_ptr<Alarm> report_alarm_;
  std::unique_ptr<Alarm> retry_alarm_;
  std::optional<Failure> failure_;
  std::set<std::string> warned_about_;
  Throttle throttle_;
  // Those who wait for a report that is not yet begun.
  std::vector<Task> awaiting_report_;
  Duration report_cost_{};
  int local_matches_ = 0;
  bool writing_report_ = false;
  bool report_stale_ = true;
  bool save_pending_ = false;
  bool failed_alone_ = false;
  bool halted_ = false;
  bool done_ = false;
};

}  // namespace snakepit
