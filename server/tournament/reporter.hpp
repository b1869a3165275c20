#pragma once

#include "snakepit/server/tournament/services.hpp"
#include "snakepit/server/tournament/standings.hpp"

namespace snakepit {

// Keeps the report of a contest up to date, in memory and in the store.
class Reporter : public std::enable_shared_from_this<Reporter> {
 public:
  // `on_saved` is called after each write.
  Reporter(TournamentServices services, TournamentRecord record,
           std::shared_ptr<const Contest> contest, Store::Done on_saved);

  void contest_changed();
  void save();
  // Saves what there is at once, and nothing after that. `then` is called once that is done.
  void close(bool saves, Task then);

  // With the last report that was written.
  const TournamentRecord& record() const { return record_; }
  // Calls `use` once the record has every result so far. If reports are slow to write, it calls at
  // once, and the record is the one that was last saved.
  void with_report(Task use);
  // The final report is stored.
  bool done() const { return done_; }

 private:
  ReportDraft draft() const;
  void refresh(Task then);
  void save_soon();

  TournamentServices services_;
  TournamentRecord record_;
  std::shared_ptr<const Contest> contest_;
  Store::Done on_saved_;
  std::unique_ptr<Alarm> save_alarm_;
  // Those who wait for a report that is not yet begun.
  std::vector<Task> waiting_;
  Duration cost_{};
  bool writing_ = false;
  bool stale_ = true;
  bool save_pending_ = false;
  bool closed_ = false;
  bool done_ = false;
};

}  // namespace snakepit
