#include "snakepit/server/tournament/reporter.hpp"

namespace snakepit {
namespace {

// A report that takes longer than this is written only to be saved, and not for each request.
constexpr std::chrono::milliseconds slow_report{100};

}  // namespace

Reporter::Reporter(TournamentServices services, TournamentRecord record,
                   std::shared_ptr<const Contest> contest, Store::Done on_saved)
    : services_(services),
      record_(std::move(record)),
      contest_(std::move(contest)),
      on_saved_(std::move(on_saved)),
      save_alarm_(services.runtime.clock.make_alarm([this] { save(); })) {
  save_alarm_->set(services.runtime.clock.now());
}

void Reporter::with_report(Task use) {
  cost_ > slow_report ? use() : refresh(std::move(use));
}

ReportDraft Reporter::draft() const {
  return draft_report({.id = record_.id,
                       .secret = record_.secret,
                       .state = contest_->finished() ? "finished" : "running"},
                      *contest_);
}

// The pool writes one report at a time.
void Reporter::refresh(Task then) {
  if (writing_) return waiting_.push_back(std::move(then));
  if (!std::exchange(stale_, false)) return then();
  writing_ = true;
  const auto written = std::make_shared<TournamentRecord>();
  services_.runtime.pool.run(
      Lane::slow, [written, copy = draft()] { *written = finish_report(copy); },
      [self = shared_from_this(), written, then = std::move(then)](Duration cost) {
        self->record_ = std::move(*written);
        self->cost_ = cost;
        self->writing_ = false;
        then();
        if (self->waiting_.empty()) return;
        self->refresh([waiting = std::exchange(self->waiting_, {})] {
          for (const Task& task : waiting) task();
        });
      });
}

void Reporter::contest_changed() {
  stale_ = true;
  if (!std::exchange(save_pending_, true) || contest_->finished()) save_soon();
}

// Reports take a fifth of one core at most.
void Reporter::save_soon() {
  const Duration pause = std::max<Duration>(std::chrono::seconds(1), 4 * cost_);
  save_alarm_->set(services_.runtime.clock.now() + (contest_->finished() ? Duration{} : pause));
}

// For other processes to show, and to answer from once it has finished.
void Reporter::save() {
  if (closed_) return;
  refresh([self = shared_from_this(), last = contest_->finished()] {
    if (self->closed_) return;
    self->services_.store->write(
        [record = self->record_](Database& database) { update_report(database, record); },
        [self, last](const std::optional<Failure>& failure) {
          self->done_ = self->done_ || (last && !failure);
          if (!self->closed_) self->on_saved_(failure);
        });
    self->save_pending_ = self->stale_;
    if (self->save_pending_) self->save_soon();
  });
}

void Reporter::close(bool saves, Task then) {
  if (std::exchange(closed_, true) || done_ || !saves) return then();
  // On the store's own thread, since a stop and an exit wait only for that.
  services_.store->write(
      [copy = draft(), earlier = record_](Database& database) {
        update_report(database, finish_report_in_haste(copy, earlier));
      },
      [then = std::move(then)](const std::optional<Failure>& /*saved_at_next_start*/) { then(); });
}

}  // namespace snakepit
