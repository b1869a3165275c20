#include "snakepit/server/tournament/tournaments.hpp"

#include <nlohmann/json.hpp>
#include <spdlog/spdlog.h>

#include "snakepit/protocol/messages/game_json.hpp"
#include "snakepit/protocol/text/text.hpp"
#include "snakepit/server/referee/handed_in.hpp"
#include "snakepit/server/runtime/secrets.hpp"
#include "snakepit/server/tournament/standings.hpp"

namespace snakepit {
namespace {

// Apart from the definition, since a file finds its tournament again by that.
void store_versions(Database& database, const std::string& id, std::span<const Entry> players) {
  Json versions = Json::object();
  for (const Entry& player : players) {
    if (const auto* bot = player.bot.as<HandedIn>())
      versions[player.name] = pinned_version(database, *bot);
  }
  set_pinned_versions(database, id, dump_json(versions));
}

Definition pinned_definition(Database& database, const TournamentRecord& record) {
  Definition definition = load_definition(record.definition);
  const Json versions = parse_json(pinned_versions(database, record.id));
  for (Entry& player : definition.players) {
    if (const auto* bot = player.bot.as<HandedIn>()) {
      player.bot =
          entry_for_version(bot->entrant, Field(versions, "storage")[player.name].whole()).bot;
    }
  }
  return definition;
}

std::unique_ptr<Contest> restored_contest(Database& database, const TournamentRecord& record) try {
  auto contest = std::make_unique<Contest>(pinned_definition(database, record));
  long fixture = 0;
  Contest::Results results;
  const auto flush = [&] {
    if (!results.empty()) contest->restore(fixture, std::exchange(results, {}));
  };
  each_tournament_match(database, record.id, [&](long number, const std::string& summary) {
    if (number != fixture) flush();
    fixture = number;
    const Json json = parse_json(summary);
    results.push_back(read_results(Field(json, "storage")["results"]));
  });
  flush();
  return contest;
} catch (const InputError& error) {
  throw storage_error(std::string("the stored tournament cannot be read: ") + error.what());
}

}  // namespace

Tournaments::Tournaments(TournamentServices services, int concurrency)
    : services_(services),
      concurrency_(concurrency),
      dealer_(services.runtime.clock.make_alarm([this] { deal_fixtures(); })) {}

void Tournaments::create(const Definition& definition, const std::string& file, OnStart on_start) {
  TournamentRecord record{.id = random_word(12),
                          .file = file,
                          .definition = stored_form(definition),
                          .secret = std::to_string(definition.seed.value_or(random_seed())),
                          .state = "running"};
  services_.store->write(
      [record, definition](Database& database) {
        add_tournament(database, finish_report(draft_report(record, Contest(definition))));
        store_versions(database, record.id, definition.players);
      },
      [this, id = record.id, on_start = std::move(on_start)](const auto& failure) {
        failure ? on_start(nullptr, failure) : resume(id, on_start);
      });
}

Descriptor Tournaments::claim(Database& database, const std::string& id) const {
  if (auto held = services_.store->claim(tournament_number(database, id))) return held;
  throw InputError("conflict",
                   "another snakepit process with the same --data is running this "
                   "tournament; follow or stop it there");
}

void Tournaments::resume(const std::string& id, OnStart on_start) {
  struct Loaded {
    Descriptor claim;
    TournamentRecord record;
    std::unique_ptr<Contest> contest;
  };
  const auto loaded = std::make_shared<Loaded>();
  services_.store->write(
      [this, id, loaded](Database& database) {
        if (!loaded->claim) loaded->claim = claim(database, id);
        set_tournament_state(database, id, "stopped", "running");
      },
      [this, id, loaded, on_start = std::move(on_start)](const std::optional<Failure>& refused) {
        if (refused) return on_start(nullptr, refused);
        services_.store->read(
            [id, loaded](Database& database) {
              loaded->record = find_tournament(database, id).value();
              loaded->contest = restored_contest(database, loaded->record);
            },
            [this, loaded, on_start](const std::optional<Failure>& failure) {
              if (failure) return on_start(nullptr, failure);
              const Task deal_soon = [this] { dealer_->set(services_.runtime.clock.now()); };
              on_start(running_.emplace_back(std::make_shared<Tournament>(
                           services_, std::move(loaded->record), std::move(loaded->contest),
                           std::move(loaded->claim), deal_soon)),
                       std::nullopt);
              deal_soon();
            });
      });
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

void Tournaments::stop(const std::string& id, Store::Done done) {
  const auto tournament = find(id);
  if (tournament) tournament->halt();
  std::erase(running_, tournament);
  services_.store->write(
      [this, id, ours = tournament != nullptr](Database& database) {
        const auto record = find_tournament(database, id);
        if (!record) throw InputError("not_found", "there is no tournament " + in_quotes(id));
        if (!ours && record->state == "running") claim(database, id);
        set_tournament_state(database, id, "running", "stopped");
      },
      std::move(done));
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
  std::erase_if(running_, [](const auto& tournament) { return tournament->done(); });
  if (closed_ || running_.empty()) return;
  // An entrant may also come free by ending a match of another kind.
  dealer_->set(services_.runtime.clock.now() + std::chrono::milliseconds(200));

  const auto has_free_core = [&] {
    int busy = 0;
    for (const auto& tournament : running_) busy += tournament->local_matches();
    return busy < concurrency_;
  };
  // They take turns, until a whole round of them has nothing to start.
  for (std::size_t idle = 0; idle < running_.size() && has_free_core();) {
    std::ranges::rotate(running_, running_.begin() + 1);
    idle = running_.back()->start_fixture() ? 0 : idle + 1;
  }
}

}  // namespace snakepit
