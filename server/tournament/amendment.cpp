#include "snakepit/server/tournament/amendment.hpp"

#include <set>

#include <fmt/format.h>
#include <nlohmann/json.hpp>

#include "snakepit/protocol/text/text.hpp"

namespace snakepit {
namespace {

void check_format_allows_amending(const Definition& definition) {
  if (definition.format == "swiss" || definition.format == "knockout") {
    throw cannot_amend(fmt::format(
        "in a {}, who meets whom depends on the results, so other players' games would change",
        definition.format));
  }
  if (definition.format != "series") return;
  if (definition.rules.ruleset->shared_board) {
    throw cannot_amend(
        "in a series of battles the players share a board, so other players' games would change");
  }
  if (std::max<long>(definition.founders(), std::ssize(definition.current_players())) >
      most_in_a_heat(definition.rules)) {
    throw cannot_amend(
        fmt::format("a series of more than {} is split into heats, which would change",
                    most_in_a_heat(definition.rules)));
  }
}

void check_amended_field(const Definition& definition, const Limits& limits) {
  const std::vector<Entry> players = definition.current_players();
  const int fewest = definition.format == "series" ? 1 : 2;
  if (std::ssize(players) < fewest)
    throw cannot_amend(fmt::format("it needs at least {} of its players", fewest));
  if (definition.format == "gauntlet" && !definition.plays(0)) {
    throw cannot_amend(in_quotes(definition.players[0].name) +
                       " is in every game of the gauntlet, and cannot withdraw");
  }
  check_at_most(limits, &Limits::max_entrants, std::ssize(players), "\"players\"");
  std::set<std::string> taken;
  for (const Entry& entry : players) {
    const bool is_remote = entry.bot.as<RemoteBot>() != nullptr;
    if (!taken.insert("name" + lowercase(entry.name)).second)
      throw cannot_amend(in_quotes(entry.name) + " would be entered twice");
    if (is_remote && !taken.insert("bot" + lowercase(entry.bot.text)).second)
      throw cannot_amend(in_quotes(entry.bot.text) + " would be entered twice");
  }
}

Roster roster_of(const Definition& definition) {
  return definition.roster.value_or(
      Roster{definition.founders(), 0, std::vector<int>(definition.players.size())});
}

int place_of(const std::vector<Entry>& players, const std::string& name) {
  return static_cast<int>(std::ranges::find(players, name, &Entry::name) - players.begin());
}

int place_of_current(const Definition& definition, const std::string& name) {
  const int place = place_of(definition.players, name);
  if (place < std::ssize(definition.players) && definition.plays(place)) return place;
  throw InputError("bad_tournament", in_quotes(name) + " is not a player of this tournament");
}

Json settings_of(Definition definition) {
  definition.players.clear();
  definition.name.clear();
  Json settings = parse_json(stored_form(definition));
  settings.update(Json(settings["rules"]));
  settings["rules"] = definition.rules.ruleset->name;
  return settings;
}

void check_same_settings(const Definition& played, const Definition& wanted) {
  const Json before = settings_of(played);
  const Json after = settings_of(wanted);
  Json either = before;
  either.update(after);
  for (const auto& item : either.items()) {
    const std::string& key = item.key();
    if (key == "name" || before.value(key, Json()) == after.value(key, Json())) continue;
    const Json old = before.value(key, Json());
    throw cannot_amend(
        fmt::format("\"{}\" has changed, and with it everybody's games; change it back{}, or start "
                    "afresh without --amend",
                    key, old.is_primitive() && !old.is_null() ? " to " + dump_json(old) : ""));
  }
}

bool is_from_download(const Entry& entry) {
  const auto* code = entry.bot.as<CodeFile>();
  return code != nullptr && !code->member.empty();
}

bool is_same_hand_in(const Entry& one, const Entry& other) {
  return is_from_download(one) && is_from_download(other) && one.bot.text == other.bot.text &&
         one.bot.as<CodeFile>()->member == other.bot.as<CodeFile>()->member;
}

}  // namespace

InputError cannot_amend(const std::string& why) {
  return {"conflict", "this tournament cannot be amended: " + why};
}

Json Amendment::json() const {
  return {{"added", added}, {"corrected", corrected}, {"withdrawn", withdrawn}};
}

std::string Amendment::text() const {
  std::vector<std::string> parts;
  for (auto [verb, names] :
       {std::pair{"added", added}, {"corrected", corrected}, {"withdrew", withdrawn}}) {
    std::ranges::transform(names, names.begin(), in_quotes);
    if (!names.empty()) parts.push_back(fmt::format("{} {}", verb, fmt::join(names, ", ")));
  }
  return fmt::format("{}", fmt::join(parts, "; "));
}

Amendment amend(Definition& definition, const Changes& changes, const Limits& limits) {
  check_format_allows_amending(definition);
  if (changes.empty()) throw InputError("bad_tournament", "the amendment names no player");
  std::vector<Entry>& players = definition.players;
  definition.roster = roster_of(definition);
  std::vector<int>& entered_by = definition.roster->entered_by;
  const int number = ++definition.roster->amendments;

  Amendment done;
  std::set<int> changed;
  const auto change = [&](int place, int now_entered_by, std::vector<std::string>& names) {
    if (!changed.insert(place).second)
      throw InputError("bad_tournament", in_quotes(players[place].name) + " is named twice");
    entered_by[place] = now_entered_by;
    names.push_back(players[place].name);
  };
  for (const std::string& name : changes.corrected)
    change(place_of_current(definition, name), number, done.corrected);
  for (const Entry& entry : changes.entering) {
    const int place = place_of(players, entry.name);
    if (place == std::ssize(players)) {
      players.emplace_back(entry);
      entered_by.push_back(Roster::withdrawn);
    }
    players[place] = entry;
    change(place, number, definition.plays(place) ? done.corrected : done.added);
  }
  for (const std::string& name : changes.withdrawn)
    change(place_of_current(definition, name), Roster::withdrawn, done.withdrawn);
  check_amended_field(definition, limits);
  check_format_allows_amending(definition);
  return done;
}

void keep_names_and_lead(const Definition& played, Definition& wanted) {
  std::vector<Entry>& players = wanted.players;
  for (Entry& entry : players) {
    const auto before = std::ranges::find_if(
        played.players, [&](const Entry& earlier) { return is_same_hand_in(earlier, entry); });
    if (before == played.players.end() || before->name == entry.name) continue;
    const auto namesake = std::ranges::find_if(players, [&](const Entry& other) {
      return lowercase(other.name) == lowercase(before->name);
    });
    if (namesake != players.end() && !is_from_download(*namesake)) continue;
    if (namesake != players.end()) namesake->name = entry.name;
    entry.name = before->name;
  }
  const auto lead = std::ranges::find(players, played.players[0].name, &Entry::name);
  if (lead != players.end() && is_from_download(players[0])) std::swap(*lead, players[0]);
}

Changes changes_between(const Definition& played, const Definition& wanted) {
  check_format_allows_amending(played);
  check_same_settings(played, wanted);
  if (played.format == "gauntlet" && played.players[0].name != wanted.players[0].name) {
    throw cannot_amend(in_quotes(played.players[0].name) +
                       " is in every game of the gauntlet, and must stay first");
  }
  Changes changes;
  const std::vector<Entry> current = played.current_players();
  for (const Entry& entry : wanted.players) {
    const auto same = std::ranges::find(current, entry.name, &Entry::name);
    if (same == current.end() || entry_json(*same) != entry_json(entry))
      changes.entering.push_back(entry);
  }
  for (const Entry& entry : current) {
    if (place_of(wanted.players, entry.name) == std::ssize(wanted.players))
      changes.withdrawn.push_back(entry.name);
  }
  return changes;
}

std::string stored_roster(const Definition& definition) {
  const Roster roster = roster_of(definition);
  Json json{{"founders", roster.founders}, {"amendments", roster.amendments}};
  for (std::size_t place = 0; place < definition.players.size(); ++place) {
    json["players"].emplace_back(entry_json(definition.players[place]))["entered_by"] =
        roster.entered_by[place];
  }
  return dump_json(json);
}

void load_roster(Definition& definition, const std::string& stored) {
  const Json json = parse_json(stored);
  const Field root(json, "storage");
  definition.roster = {root["founders"].whole(), root["amendments"].whole()};
  definition.players.clear();
  for (const Field& player : root["players"].list()) {
    definition.players.push_back(load_entry(player, definition.rules, definition.folder));
    definition.roster->entered_by.push_back(player["entered_by"].whole());
  }
}

}  // namespace snakepit
