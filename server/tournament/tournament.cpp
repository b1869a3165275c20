#include "snakepit/server/tournament/tournament.hpp"

#include <spdlog/spdlog.h>

#include "snakepit/protocol/text/text.hpp"
#include "snakepit/server/referee/archive.hpp"
#include "snakepit/server/runtime/secrets.hpp"

namespace snakepit {
namespace {

// Play goes on while results wait for the disk, but only this far.
constexpr int most_in_play = 256;

}  // namespace

// A fixture in play. Its matches are stored together and only then announced, so that none gives
// away the seed while another is running.
struct Tournament::FixtureInPlay {
  Fixture fixture;
  // These two have an entry for each table. A record is null until its match is over.
  std::vector<std::string> matches;
  std::vector<SharedRecord> records;
  std::vector<Runner::Announce> announcements;
  // It was started as the only one, after a shortage.
  bool alone = false;
};

Tournament::Tournament(TournamentServices services, TournamentRecord record,
                       std::unique_ptr<Contest> contest, Claim claim, Task on_change)
    : services_(services),
      contest_(std::move(contest)),
      reporter_(std::make_shared<Reporter>(services, std::move(record), contest_,
                                           [this](const std::optional<Failure>& failure) {
                                             failure ? fail(*failure) : on_change_();
                                           })),
      claim_(std::move(claim)),
      on_change_(std::move(on_change)),
      began_(services.runtime.clock.now()),
      retry_alarm_(services.runtime.clock.make_alarm([this] {
        failure_.reset();
        reporter_->save();
        on_change_();
      })) {}

bool Tournament::start_fixture(bool has_free_core) {
  const Runner& runner = services_.runner;
  const bool workers_want_more = matches_away_ < runner.jobs_for_workers();
  if (halted_ || paused_ || failure_ || (!has_free_core && !workers_want_more)) return false;
  if (std::ssize(in_play_) >= most_in_play + runner.jobs_for_workers()) return false;
  const TimePoint now = services_.runtime.clock.now();
  if (!throttle_.allows_another(in_play_.size(), now)) return false;
  auto fixture = contest_->deal([&](const Fixture& candidate) {
    const bool stays =
        any_bot(candidate, [&](const Entry& entry) { return !runner.can_send_away(entry); });
    return (stays ? has_free_core : workers_want_more) &&
           !any_bot(candidate, [&](const Entry& entry) { return runner.is_busy(entry); });
  });
  if (!fixture) return false;

  const auto playing = std::make_shared<FixtureInPlay>(FixtureInPlay{std::move(*fixture)});
  playing->alone = throttle_.allows_only_one(now);
  try {
    launch(playing);
    return true;
  } catch (const InputError& error) {
    contest_->put_back(playing->fixture);
    // Its own matches will make room when they end.
    if (in_play_.empty()) fail(Failure(error));
    return false;
  }
}

void Tournament::set_paused(bool paused) {
  paused_ = paused;
  if (!paused) return;
  const auto is_queued = [&](const std::string& match) {
    return services_.runner.is_queued(match);
  };
  for (const auto& playing : in_play_) {
    if (std::ranges::all_of(playing->matches, is_queued))
      services_.runner.abort(playing->matches.front());
  }
}

bool Tournament::any_bot(const Fixture& fixture,
                         const std::function<bool(const Entry&)>& test) const {
  const std::vector<Entry>& players = contest_->definition().players;
  return std::ranges::any_of(fixture.tables, [&](const auto& table) {
    return std::ranges::any_of(table, [&](int entrant) { return test(players[entrant]); });
  });
}

std::vector<Job> Tournament::jobs_for(const Fixture& fixture) const {
  const Definition& definition = contest_->definition();
  const Duration age = services_.runtime.clock.now() - began_;
  std::vector<Job> jobs(fixture.tables.size(),
                        {.rules = definition.rules,
                         .timing = definition.timing,
                         .seed = derived_seed(std::stoull(reporter_->record().secret),
                                              contest_->format().dice_of(fixture.number)),
                         .kind = "tournament",
                         .tournament = id(),
                         .round = contest_->round_of(fixture.number),
                         .start_time = definition.start_time,
                         .grace = definition.grace,
                         .expected_for = std::chrono::floor<std::chrono::milliseconds>(age)});
  for (std::size_t table = 0; table < jobs.size(); ++table) {
    for (const int entrant : fixture.tables[table]) {
      jobs[table].seats.push_back(definition.players[entrant]);
    }
  }
  return jobs;
}

void Tournament::launch(const std::shared_ptr<FixtureInPlay>& playing) {
  const std::vector<Job> jobs = jobs_for(playing->fixture);
  services_.runner.check_room(jobs);
  playing->records.resize(jobs.size());
  const bool uses_cores = any_bot(
      playing->fixture, [](const Entry& entry) { return entry.bot.as<RemoteBot>() == nullptr; });
  for (std::size_t table = 0; table < jobs.size(); ++table) {
    const int away = services_.runner.sends_away(jobs[table]) ? 1 : 0;
    const int local = uses_cores ? 1 - away : 0;
    const auto on_record = [self = shared_from_this(), playing, table, away, local](
                               const SharedRecord& record, Runner::Announce announce) {
      self->matches_away_ -= away;
      self->local_matches_ -= local;
      self->take_record(playing, table, record, std::move(announce));
    };
    playing->matches.push_back(services_.runner.start(jobs[table], {on_record}));
    matches_away_ += away;
    local_matches_ += local;
  }
  in_play_.insert(playing);
}

void Tournament::take_record(const std::shared_ptr<FixtureInPlay>& playing, std::size_t table,
                             const SharedRecord& record, Runner::Announce announce) {
  playing->records[table] = record;
  playing->announcements.push_back(std::move(announce));
  // Its other matches will be played again too.
  if (record->aborted) {
    for (const std::string& match : playing->matches) services_.runner.abort(match);
  }
  if (playing->announcements.size() == playing->records.size()) store(playing);
  on_change_();
}

void Tournament::store(const std::shared_ptr<FixtureInPlay>& playing) {
  const auto& records = playing->records;
  // After a halt, its rows may have been amended or deleted.
  if (halted_ || std::ranges::any_of(records, &MatchRecord::aborted)) {
    const auto troubled = std::ranges::find_if(
        records, [](const SharedRecord& record) { return record->host_trouble.has_value(); });
    if (troubled != records.end()) slow_down((*troubled)->host_trouble.value(), *playing);
    settle(*playing, {.played_again = true});
    in_play_.erase(playing);
    return;
  }
  services_.store->write(
      [records, fixture = playing->fixture.number](Database& database) {
        for (std::size_t place = 0; place < records.size(); ++place) {
          StoredMatch match = stored_form(*records[place]);
          match.fixture = fixture;
          match.place_in_fixture = static_cast<int>(place);
          add_match(database, match);
        }
      },
      [self = shared_from_this(), playing](const std::optional<Failure>& failure) {
        for (const SharedRecord& record : playing->records) log_not_stored(*record, failure);
        if (failure) self->fail(*failure);
        self->settle(*playing, {failure.has_value(), failure.has_value()});
        self->in_play_.erase(playing);
        self->on_change_();
      });
}

void Tournament::settle(FixtureInPlay& playing, Verdict verdict) {
  Contest::Results results;
  for (const SharedRecord& record : playing.records) {
    for (const PlayerResult& result : results.emplace_back(record->results)) {
      if (result.problem.empty() || !warned_about_.insert(result.name).second) continue;
      spdlog::warn("{} {} (match {})", in_quotes(result.name), result.problem, record->header.id);
    }
  }
  if (verdict.played_again) {
    contest_->put_back(playing.fixture);
  } else {
    contest_->record(playing.fixture, results);
    failed_alone_ = false;
    reporter_->contest_changed();
  }
  for (const auto& announce : std::exchange(playing.announcements, {})) announce(verdict);
}

void Tournament::fail(const Failure& error) {
  if (!failure_) spdlog::error("tournament {} cannot go on: {}", id(), error.what());
  failure_ = error;
  retry_alarm_->set(services_.runtime.clock.now() + std::chrono::seconds(5));
  on_change_();
}

void Tournament::slow_down(const HostError& trouble, const FixtureInPlay& playing) {
  if (Failure(trouble).code() == workers_failed) return fail(Failure(trouble));
  throttle_.tighten(in_play_.size(), services_.runtime.clock.now());
  if (playing.alone && std::exchange(failed_alone_, true)) fail(Failure(trouble));
}

void Tournament::halt() {
  halted_ = true;
  for (const auto& playing : in_play_) {
    for (const std::string& match : playing->matches) services_.runner.abort(match);
  }
  reporter_->close(!failure_, [held = std::move(claim_)] {});
}

}  // namespace snakepit
