#include "snakepit/server/tournament/tournament.hpp"

#include <spdlog/spdlog.h>

#include "snakepit/protocol/text/text.hpp"
#include "snakepit/server/referee/archive.hpp"
#include "snakepit/server/runtime/secrets.hpp"

namespace snakepit {
namespace {

// Play goes on while results wait for the disk, but only this far.
constexpr std::size_t most_in_play = 256;
// A report that takes longer than this is written only to be saved, and not for each request.
constexpr std::chrono::milliseconds slow_report{100};

}  // namespace

// A fixture in play. Its matches are stored together and only then announced, so that none gives
// away the seed while another is running.
struct Tournament::FixtureInPlay {
  Fixture fixture;
  std::vector<std::shared_ptr<Match>> matches;
  std::vector<Task> announcements;
  bool local = false;
  // It was started as the only one, after a shortage.
  bool alone = false;
};

Tournament::Tournament(TournamentServices services, TournamentRecord record,
                       std::unique_ptr<Contest> contest, std::shared_ptr<void> claim,
                       Task on_change)
    : services_(services),
      record_(std::move(record)),
      contest_(std::move(contest)),
      claim_(std::move(claim)),
      on_change_(std::move(on_change)),
      began_(services.runtime.clock.now()),
      report_alarm_(services.runtime.clock.make_alarm([this] { save_report(); })),
      retry_alarm_(services.runtime.clock.make_alarm([this] {
        failure_.reset();
        save_report();
        on_change_();
      })) {
  report_alarm_->set(began_);
}

void Tournament::with_report(Task use) {
  report_cost_ > slow_report ? use() : refresh_report(std::move(use));
}

ReportDraft Tournament::draft() const {
  return draft_report({record_.id, record_.file, record_.definition, record_.secret,
                       contest_->finished() ? "finished" : "running"},
                      *contest_);
}

// A worker writes one report at a time.
void Tournament::refresh_report(Task then) {
  if (writing_report_) return awaiting_report_.push_back(std::move(then));
  if (!std::exchange(report_stale_, false)) return then();
  writing_report_ = true;
  const auto written = std::make_shared<TournamentRecord>();
  services_.runtime.workers.run(
      Lane::slow, [written, copy = draft()] { *written = finish_report(copy); },
      [self = shared_from_this(), written, then = std::move(then)](Duration cost) {
        self->record_ = std::move(*written);
        self->report_cost_ = cost;
        self->writing_report_ = false;
        then();
        if (self->awaiting_report_.empty()) return;
        self->refresh_report([waiting = std::exchange(self->awaiting_report_, {})] {
          for (const Task& task : waiting) task();
        });
      });
}

bool Tournament::start_fixture() {
  if (halted_ || failure_ || in_play_.size() >= most_in_play) return false;
  const TimePoint now = services_.runtime.clock.now();
  if (!throttle_.allows_another(in_play_.size(), now)) return false;
  const Definition& definition = contest_->definition();
  const auto any_bot = [&](const Fixture& fixture, auto test) {
    return std::ranges::any_of(fixture.tables, [&](const auto& table) {
      return std::ranges::any_of(table,
                                 [&](int entrant) { return test(definition.players[entrant]); });
    });
  };
  auto fixture = contest_->deal([&](const Fixture& candidate) {
    return !any_bot(candidate,
                    [&](const Entry& entry) { return services_.seating.is_busy(entry); });
  });
  if (!fixture) return false;

  const auto playing = std::make_shared<FixtureInPlay>(FixtureInPlay{std::move(*fixture)});
  playing->alone = throttle_.allows_only_one(now);
  playing->local = any_bot(playing->fixture,
                           [](const Entry& entry) { return entry.bot.as<RemoteBot>() == nullptr; });
  try {
    launch(playing);
    return true;
  } catch (const InputError& error) {
    contest_->put_back(playing->fixture);
    // Its own matches will make room when they end.
    if (in_play_.empty()) fail(error);
    return false;
  }
}

void Tournament::launch(const std::shared_ptr<FixtureInPlay>& playing) {
  const Definition& definition = contest_->definition();
  const Tables& tables = playing->fixture.tables;
  long long cells = 0;
  for (const auto& table : tables) {
    check_match_limits(services_.runtime.limits, definition.rules, definition.timing,
                       static_cast<int>(table.size()));
    cells += cells_of(definition.rules, table.size());
  }
  services_.matches.check_room(static_cast<int>(tables.size()), cells, definition.timing);

  const auto on_over = [self = shared_from_this(), weak = std::weak_ptr(playing)](
                           const std::shared_ptr<Match>& match, Task announce) {
    const auto same = weak.lock();
    same->announcements.push_back(std::move(announce));
    if (same->local) --self->local_matches_;
    if (same->announcements.size() == same->matches.size()) self->store(same);
    // Its other matches will be played again too.
    if (match->host_trouble()) {
      for (const auto& other : same->matches) other->abort();
    }
    self->on_change_();
  };
  for (const auto& table : tables) {
    MatchSetup setup{.rules = definition.rules,
                     .timing = definition.timing,
                     .seed = derived_seed(std::stoull(record_.secret), playing->fixture.number),
                     .kind = "tournament",
                     .tournament = id(),
                     .start_time = definition.start_time};
    for (const int entrant : table) {
      services_.seating.seat(setup, definition.players[entrant], began_, definition.grace);
    }
    playing->matches.push_back(services_.matches.create(std::move(setup), on_over));
    if (playing->local) ++local_matches_;
  }
  in_play_.insert(playing);
  for (const auto& match : std::vector(playing->matches)) match->start();
}

void Tournament::store(const std::shared_ptr<FixtureInPlay>& playing) {
  if (std::ranges::any_of(playing->matches, &Match::was_aborted)) {
    const auto troubled = std::ranges::find_if(
        playing->matches, [](const auto& match) { return match->host_trouble().has_value(); });
    if (troubled != playing->matches.end())
      slow_down((*troubled)->host_trouble().value(), *playing);
    settle(*playing, false);
    in_play_.erase(playing);
    return;
  }
  services_.store->write(
      [&over = *playing](Database& database) {
        for (std::size_t place = 0; place < over.matches.size(); ++place) {
          StoredMatch record = record_of(*over.matches[place]);
          record.fixture = over.fixture.number;
          record.place_in_fixture = static_cast<int>(place);
          add_match(database, record);
        }
      },
      [self = shared_from_this(), playing](const Store::Failure& failure) {
        if (failure) {
          for (const auto& match : playing->matches) report_not_stored(*match, *failure);
          self->fail(*failure);
        }
        self->settle(*playing, !failure);
        self->in_play_.erase(playing);
        self->on_change_();
      });
}

void Tournament::settle(FixtureInPlay& playing, bool counts) {
  Contest::Results results;
  for (const auto& match : playing.matches) {
    if (!counts) match->withhold_seed();
    for (const PlayerResult& result : results.emplace_back(match->outcome().results)) {
      if (result.problem.empty() || !warned_about_.insert(result.name).second) continue;
      spdlog::warn("{} {} (match {})", in_quotes(result.name), result.problem, match->id());
    }
  }
  if (counts) {
    contest_->record(playing.fixture, results);
    failed_alone_ = false;
    report_stale_ = true;
    if (!std::exchange(save_pending_, true) || contest_->finished()) save_soon();
  } else {
    contest_->put_back(playing.fixture);
  }
  for (const Task& announce : std::exchange(playing.announcements, {})) announce();
}

// Reports take a fifth of one core at most.
void Tournament::save_soon() {
  const Duration pause = std::max<Duration>(std::chrono::seconds(1), 4 * report_cost_);
  report_alarm_->set(services_.runtime.clock.now() + (contest_->finished() ? Duration{} : pause));
}

// For other processes to show, and to answer from once it has finished.
void Tournament::save_report() {
  if (halted_) return;
  refresh_report([self = shared_from_this(), last = contest_->finished()] {
    if (self->halted_) return;
    self->save([record = self->record_] { return record; }, last);
    self->save_pending_ = self->report_stale_;
    if (self->save_pending_) self->save_soon();
  });
}

void Tournament::save(std::function<TournamentRecord()> make_record, bool last) {
  services_.store->write(
      [make = std::move(make_record)](Database& database) { update_tournament(database, make()); },
      [self = shared_from_this(), last](const Store::Failure& failure) {
        if (failure) self->fail(*failure);
        self->done_ = self->done_ || (last && !failure);
        self->on_change_();
      });
}

void Tournament::fail(const InputError& error) {
  if (!failure_) spdlog::error("tournament {} cannot go on: {}", id(), error.what());
  failure_ = error;
  retry_alarm_->set(services_.runtime.clock.now() + std::chrono::seconds(5));
  on_change_();
}

void Tournament::slow_down(const HostError& trouble, const FixtureInPlay& playing) {
  throttle_.tighten(in_play_.size(), services_.runtime.clock.now());
  if (playing.alone && std::exchange(failed_alone_, true)) fail({"host", trouble.what()});
}

void Tournament::halt() {
  halted_ = true;
  for (const auto& playing : std::set(in_play_)) {
    for (const auto& match : playing->matches) match->abort();
  }
  if (failure_ || done_) return;
  // On the store's own thread, since a stop and an exit wait only for that.
  save([copy = draft(), earlier = record_] { return finish_report_in_haste(copy, earlier); },
       false);
}

}  // namespace snakepit
