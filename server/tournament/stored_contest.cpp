#include "snakepit/server/tournament/stored_contest.hpp"

#include <fmt/format.h>
#include <nlohmann/json.hpp>

#include "snakepit/protocol/messages/game_json.hpp"
#include "snakepit/protocol/text/text.hpp"
#include "snakepit/server/runtime/host_error.hpp"
#include "snakepit/server/tournament/bot_versions.hpp"

namespace snakepit {
namespace {

// A rival plays the changed players again, which is only fair with the code that it had before.
void check_rivals_are_unchanged(Database& database, const Definition& amended, const Json& versions,
                                const Limits& limits) {
  const Roster& roster = amended.roster.value();
  const auto is_changed = [&](int entered_by) { return entered_by == roster.amendments; };
  if (std::ranges::none_of(roster.entered_by, is_changed)) return;
  const bool all_play = amended.format == "round-robin" || is_changed(roster.entered_by[0]);
  std::vector<std::string> names;
  for (int place = 0; place < (all_play ? std::ssize(amended.players) : 1); ++place) {
    const Entry& rival = amended.players[place];
    const Json before = versions.value(rival.name, Json());
    if (amended.plays(place) && before.is_string() &&
        before != current_version(database, rival.bot, limits)) {
      names.push_back(in_quotes(rival.name));
    }
  }
  if (names.empty()) return;
  throw cannot_amend(
      fmt::format("the files of {} have changed since their games; put the old ones back, or "
                  "correct these players too",
                  fmt::join(names, ", ")));
}

}  // namespace

std::vector<PlayerResult> results_that_count(const std::string& summary) {
  const Json json = parse_json(summary);
  const Field match(json, "storage");
  std::vector<PlayerResult> results = read_results(match["results"]);
  for (const Field& name : match["replaced"].optional_list()) {
    std::erase_if(results, [&](const PlayerResult& result) { return result.name == name.text(); });
  }
  return results;
}

Definition definition_of(const TournamentRecord& record) {
  Definition definition = load_definition(record.definition);
  if (!record.roster.empty()) load_roster(definition, record.roster);
  return definition;
}

std::unique_ptr<Contest> restored_contest(Database& database, const TournamentRecord& record) try {
  Definition definition = definition_of(record);
  use_versions(definition, parse_json(record.versions));
  auto contest = std::make_unique<Contest>(std::move(definition));
  long fixture = 0;
  Contest::Results results;
  const auto flush = [&] {
    if (!results.empty()) contest->restore(fixture, std::exchange(results, {}));
  };
  each_tournament_match(database, record.id, [&](long number, const std::string& summary) {
    if (number != fixture) flush();
    fixture = number;
    results.push_back(results_that_count(summary));
  });
  flush();
  return contest;
} catch (const InputError& error) {
  throw storage_error(std::string("the stored tournament cannot be read: ") + error.what());
}

Changes changes_for_file(Database& database, const TournamentRecord& record, Definition wanted,
                         const Limits& limits) {
  const Definition played = definition_of(record);
  keep_names_and_lead(played, wanted);
  Changes changes = changes_between(played, wanted);
  const Json versions = parse_json(record.versions);
  for (const Entry& entry : wanted.players) {
    const bool is_entering = std::ranges::count(changes.entering, entry.name, &Entry::name) > 0;
    const Json before = versions.value(entry.name, Json());
    if (!is_entering && !before.is_null() &&
        before != current_version(database, entry.bot, limits)) {
      changes.corrected.push_back(entry.name);
    }
  }
  return changes;
}

void follow_file(Database& database, TournamentRecord record, const Definition& file) {
  if (record.definition == stored_form(file)) return;
  // The roster keeps the order that the schedule was made from.
  record.roster = stored_roster(definition_of(record));
  record.definition = stored_form(file);
  redefine_tournament(database, record);
}

PlannedAmendment::PlannedAmendment(Database& database, const std::string& id,
                                   const Changes& changes, const std::optional<Definition>& file,
                                   const Limits& limits)
    : record_(stored_tournament(database, id)) {
  Definition definition = definition_of(record_);
  amendment_ = amend(definition, changes, limits);
  in_pairs_ = definition.format != "series";
  Json versions = parse_json(record_.versions);
  for (std::size_t place = 0; place < definition.players.size(); ++place) {
    if (definition.roster->entered_by[place] != definition.roster->amendments) continue;
    const Entry& entered = definition.players[place];
    versions[entered.name] = current_version(database, entered.bot, limits);
  }
  if (in_pairs_) check_rivals_are_unchanged(database, definition, versions, limits);
  // The tournament command is there to play, but the page has a button for that.
  if (file || record_.state != "paused") record_.state = "running";
  record_.versions = dump_json(versions);
  record_.roster = stored_roster(definition);
  if (file) record_.definition = stored_form(*file);
}

void PlannedAmendment::store(Database& database) const {
  for (const auto& names : {amendment_.corrected, amendment_.withdrawn}) {
    for (const std::string& name : names) retire_results(database, record_.id, name, in_pairs_);
  }
  add_amendment(database, record_, dump_json(amendment_.json()));
}

}  // namespace snakepit
