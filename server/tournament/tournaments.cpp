#include "snakepit/server/tournament/tournaments.hpp"

#include <nlohmann/json.hpp>
#include <spdlog/spdlog.h>

#include "snakepit/protocol/text/text.hpp"
#include "snakepit/server/runtime/secrets.hpp"
#include "snakepit/server/tournament/bot_versions.hpp"
#include "snakepit/server/tournament/stored_contest.hpp"

namespace snakepit {

struct Tournaments::Change {
  // It may refuse, and then the tournament plays on undisturbed.
  Store::Work check;
  // Its live matches are aborted before the write.
  bool halts = false;
  Store::Work write;
  // It is to be played afterwards.
  bool plays = false;
  Done done;
  std::string id;
  Claim claim;
};

Tournaments::Tournaments(TournamentServices services, int concurrency)
    : services_(services),
      concurrency_(concurrency),
      dealer_(services.runtime.clock.make_alarm([this] { deal_fixtures(); })) {}

void Tournaments::create(const Definition& definition, const std::string& file, Done done) {
  const auto record = std::make_shared<TournamentRecord>(
      TournamentRecord{.id = random_word(12),
                       .file = file,
                       .definition = stored_form(definition),
                       .secret = std::to_string(definition.seed.value_or(random_seed())),
                       .state = "running"});
  const auto prepare = [record, definition,
                        &limits = services_.runtime.limits](Database& database) {
    record->versions = dump_json(current_versions(database, definition.players, limits));
    *record = finish_report(draft_report(*record, Contest(definition)));
  };
  services_.store->read(
      prepare, [this, record, done = std::move(done)](const std::optional<Failure>& refused) {
        if (refused) return done(nullptr, refused);
        services_.store->write([record](Database& database) { add_tournament(database, *record); },
                               [this, record, done](const std::optional<Failure>& failure) {
                                 failure ? done(nullptr, failure) : resume(record->id, done);
                               });
      });
}

void Tournaments::resume(const std::string& id, Done done) {
  const auto set_running = [id](Database& database) {
    if (stored_tournament(database, id).state == "finished")
      throw InputError("conflict", "this tournament has finished");
    set_tournament_state(database, id, "running");
  };
  enqueue(id, {.write = set_running, .plays = true, .done = std::move(done)});
}

void Tournaments::pause(const std::string& id, Done done) {
  enqueue(id, {.write = [id](Database& database) { set_tournament_state(database, id, "paused"); },
               .done = std::move(done)});
}

void Tournaments::stop(const std::string& id, Done done, const std::string& problem) {
  enqueue(id, {.halts = true,
               .write =
                   [id, problem](Database& database) {
                     set_tournament_state(database, id, "stopped", problem);
                   },
               .done = std::move(done)});
}

void Tournaments::remove(const std::string& id, Done done) {
  enqueue(id, {.halts = true,
               .write = [id](Database& database) { remove_tournament(database, id); },
               .done = std::move(done)});
}

void Tournaments::amend(const std::string& id, Changes changes, std::optional<Definition> file,
                        Done done) {
  const auto plan = std::make_shared<std::optional<PlannedAmendment>>();
  enqueue(id,
          {.check = [plan, id, changes = std::move(changes), file = std::move(file),
                     &limits = services_.runtime.limits](
                        Database& database) { plan->emplace(database, id, changes, file, limits); },
           .halts = true,
           .write = [plan](Database& database) { plan->value().store(database); },
           .plays = true,
           .done =
               [plan, id, done = std::move(done)](const auto& tournament, const auto& failure) {
                 if (!failure)
                   spdlog::info("tournament {} is amended: {}", id,
                                plan->value().amendment().text());
                 done(tournament, failure);
               }});
}

void Tournaments::enqueue(const std::string& id, Change change) {
  change.id = id;
  auto& waiting = changes_[id];
  waiting.push_back(std::make_shared<Change>(std::move(change)));
  if (waiting.size() == 1) check(waiting.front());
}

void Tournaments::take_claim(Database& database, const Change& change) const {
  const std::int64_t number = tournament_number(database, change.id);
  if (!*change.claim) *change.claim = services_.store->claim(number);
  if (*change.claim) return;
  throw InputError("conflict",
                   "another snakepit process with the same --data is running this "
                   "tournament; follow or stop it there");
}

void Tournaments::check(const std::shared_ptr<Change>& change) {
  if (!change->claim && has_run(change->id)) change->claim = claims_[change->id].lock();
  if (!change->claim) change->claim = std::make_shared<Descriptor>();
  if (!change->check) return write(change);
  services_.store->read(
      [this, change](Database& database) {
        take_claim(database, *change);
        change->check(database);
      },
      [this, change](const std::optional<Failure>& refused) {
        refused ? finish(*change, refused) : write(change);
      });
}

void Tournaments::write(const std::shared_ptr<Change>& change) {
  const auto halted = change->halts ? find(change->id) : nullptr;
  if (halted) halted->halt();
  std::erase(running_, halted);
  services_.store->write(
      [this, change](Database& database) {
        take_claim(database, *change);
        change->write(database);
      },
      [this, change, was_halted = halted != nullptr](const std::optional<Failure>& failure) {
        const auto running = find(change->id);
        if (running && !failure) running->set_paused(!change->plays);
        // After a write that failed, it goes on as it was.
        const bool starts = failure ? was_halted : change->plays && !running;
        starts ? load(change, failure) : finish(*change, failure);
      });
}

void Tournaments::load(const std::shared_ptr<Change>& change,
                       const std::optional<Failure>& refusal) {
  const auto loaded = std::make_shared<std::pair<TournamentRecord, std::unique_ptr<Contest>>>();
  services_.store->read(
      [id = change->id, loaded](Database& database) {
        loaded->first = stored_tournament(database, id);
        loaded->second = restored_contest(database, loaded->first);
      },
      [this, change, loaded, refusal](const std::optional<Failure>& failure) {
        // One that is paused still has to write its report.
        const bool paused = loaded->first.state == "paused";
        if (!failure && (paused || loaded->first.state == "running")) {
          claims_[change->id] = change->claim;
          running_.push_back(std::make_shared<Tournament>(
              services_, std::move(loaded->first), std::move(loaded->second), change->claim,
              [this] { dealer_->set(services_.runtime.clock.now()); }));
          running_.back()->set_paused(paused);
        }
        finish(*change, refusal ? refusal : failure);
      });
}

void Tournaments::finish(Change& change, const std::optional<Failure>& failure) {
  auto& waiting = changes_[change.id];
  waiting.pop_front();
  if (waiting.empty()) {
    changes_.erase(change.id);
  } else {
    waiting.front()->claim = change.claim;
    check(waiting.front());
  }
  change.claim.reset();
  dealer_->set(services_.runtime.clock.now());
  change.done(failure ? nullptr : find(change.id), failure);
}

void Tournaments::resume_unfinished(Database& database) {
  const auto log_outcome = [](const std::string& id) {
    return [id](const std::shared_ptr<Tournament>& resumed, const std::optional<Failure>& failure) {
      if (resumed) spdlog::info("resuming {}", in_quotes(resumed->contest().definition().name));
      if (failure) spdlog::warn("tournament {} is not resumed: {}", id, failure->what());
    };
  };
  for (const auto& [id, file] : unfinished_tournaments(database)) resume(id, log_outcome(id));
}

void Tournaments::close() {
  if (std::exchange(closed_, true)) return;
  for (const auto& tournament : running_) tournament->halt();
}

std::shared_ptr<Tournament> Tournaments::find(const std::string& id) const {
  const auto found = std::ranges::find(running_, id, &Tournament::id);
  return found == running_.end() ? nullptr : *found;
}

void Tournaments::deal_fixtures() {
  if (on_progress) on_progress();
  std::erase_if(running_, [](const auto& tournament) {
    const bool is_over = tournament->is_over();
    if (is_over) tournament->halt();
    return is_over;
  });
  if (closed_ || running_.empty()) return;
  for (const auto& tournament : std::deque(running_)) {
    if (tournament->has_given_up() && !changes_.contains(tournament->id()))
      stop(
          tournament->id(), [](const auto&... /*outcome*/) {}, tournament->failure()->what());
  }
  // An entrant may also come free by ending a match of another kind.
  dealer_->set(services_.runtime.clock.now() + std::chrono::milliseconds(200));

  const auto has_free_core = [&] {
    int busy = 0;
    for (const auto& tournament : running_) busy += tournament->local_matches();
    return busy < concurrency_;
  };
  // They take turns, until a whole round of them has nothing to start.
  for (std::size_t idle = 0; idle < running_.size();) {
    std::ranges::rotate(running_, running_.begin() + 1);
    idle = running_.back()->start_fixture(has_free_core()) ? 0 : idle + 1;
  }
}

}  // namespace snakepit
