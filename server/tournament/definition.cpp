#include "snakepit/server/tournament/definition.hpp"

#include <bit>
#include <set>

#include <nlohmann/json.hpp>

#include "snakepit/protocol/messages/game_json.hpp"
#include "snakepit/protocol/text/text.hpp"
#include "snakepit/server/code/class_folder.hpp"
#include "snakepit/server/referee/live_matches.hpp"
#include "snakepit/server/runtime/map_file.hpp"
#include "snakepit/server/tournament/formats.hpp"

namespace snakepit {
namespace {

constexpr const char* bad_tournament = "bad_tournament";

// Each is judged by those before it.
std::vector<std::string_view> rules_keys() {
  std::vector<std::string_view> keys{"rules",      "size",    "width",     "height", "timeout",
                                     "solid_tail", "variant", "max_ticks", "map"};
  for (const RuleOption& option : rule_options()) keys.push_back(option.name);
  return keys;
}

std::vector<std::string_view> top_keys() {
  std::vector<std::string_view> keys{"name",          "format",  "games",       "rounds",
                                     "seed",          "pace",    "tick_ms",     "start_ms",
                                     "grace_seconds", "players", "players_from"};
  std::ranges::copy(rules_keys(), std::back_inserter(keys));
  return keys;
}

class DefinitionReader {
 public:
  DefinitionReader(const Json& json, const Limits& limits, const DefinitionSource& source)
      : json_(json), root_(json, bad_tournament), limits_(limits), source_(source) {}

  Definition read() {
    check_keys(json_, "", top_keys());
    made_.folder = source_.folder.value_or("");
    at("name", [&](const Field& name) { made_.name = name ? read_title(name) : "Tournament"; });
    read_game();
    at("format",
       [&](const Field& format) { made_.format = find_format(format.text_or("series")); });
    made_.games = made_.format == "series" ? 10 : (made_.format == "knockout" ? 3 : 2);
    at("games", [&](const Field& games) { made_.games = games ? games.whole(1) : made_.games; });
    at("seed", [&](const Field& seed) {
      if (seed) made_.seed = seed.seed();
    });
    at("grace_seconds", [&](const Field& grace) {
      if (grace) made_.grace = std::chrono::seconds(grace.whole(0, 86'400));
    });
    at("start_ms", [&](const Field& start) { made_.start_time = read_start_time(start); });
    read_players();
    at("rounds", [&](const Field& rounds) { read_rounds(rounds); });
    return std::move(made_);
  }

 private:
  // Runs a step, and puts the key's place in front of what it throws.
  template <typename Step>
  void locating(const std::string& key, Step step) const {
    try {
      step();
    } catch (const InputError& error) {
      throw InputError(error.code(), (source_.locate ? source_.locate(key) : "") + error.what());
    }
  }
  void at(const std::string& key, const std::function<void(const Field&)>& step) const {
    locating(key, [&] { step(root_[key]); });
  }

  void check_keys(const Json& object, const std::string& prefix,
                  const std::vector<std::string_view>& known) const {
    if (!object.is_object()) return;
    for (const auto& item : object.items()) {
      if (std::ranges::count(known, item.key()) > 0) continue;
      const bool misplaced = std::ranges::count(top_keys(), item.key()) > 0;
      locating(prefix + item.key(), [&] {
        throw InputError(bad_tournament,
                         misplaced ? in_quotes(item.key()) + " belongs above the first [[players]]"
                                   : unknown_word("key", item.key(), known));
      });
    }
  }

  // One key at a time, so that a mistake is laid at the right one.
  void read_game() {
    Json so_far = Json::object();
    for (const std::string_view key : rules_keys()) {
      at(std::string(key), [&](const Field& value) {
        if (value) so_far[std::string(key)] = json_.at(std::string(key));
        if (key == "map" && value.is_text() && source_.folder) {
          if (const auto lines = read_map_file(value.text(), *source_.folder))
            so_far["map"] = *lines;
        }
        const Field options(so_far, bad_tournament);
        made_.rules = read_rules(options["rules"].text_or("snek"), options);
        check_match_limits(limits_, made_.rules,
                           {.tick = std::chrono::milliseconds(limits_.min_tick_ms)}, 2);
      });
    }
    at("pace",
       [&](const Field& pace) { made_.timing.pace = parse_pace(pace.text_or("lockstep")); });
    at("tick_ms", [&](const Field& tick) {
      made_.timing = make_timing(made_.timing.pace, tick.optional_whole());
      check_match_limits(limits_, made_.rules, made_.timing, 2);
    });
  }

  void read_players() {
    std::vector<ClassEntry> class_entries;
    at("players_from", [&](const Field& from) {
      if (from) class_entries = list_download(from.text());
    });
    std::vector<Field> players;
    at("players", [&](const Field& list) {
      const int fewest = made_.format == "series" && !made_.rules.ruleset->shared_board ? 1 : 2;
      players = list.optional_list();
      const auto count = std::ssize(players) + std::ssize(class_entries);
      if (count < fewest) {
        throw InputError(bad_tournament, fmt::format("it needs at least {} of \"players\", each "
                                                     "with a name and a bot",
                                                     fewest));
      }
      // Heats of two cannot seat an odd number.
      if (made_.format == "series" && most_in_a_heat(made_.rules) == 2)
        check_player_count(made_.rules, static_cast<int>(count));
      check_at_most(limits_, &Limits::max_entrants, count, "\"players\"");
    });
    std::set<std::string> taken;
    for (std::size_t i = 0; i < players.size(); ++i) {
      const std::string prefix = fmt::format("players[{}].", i);
      check_keys(json_.at("players").at(i), prefix, {"name", "bot", "parallel"});
      const auto claim = [&](const std::string& key, const std::string& what, const char* advice) {
        locating(prefix + key, [&] {
          if (taken.insert(key + lowercase(what)).second) return;
          throw InputError(bad_tournament, in_quotes(what) + " is entered twice" + advice);
        });
      };
      DefinitionSource in_player = source_;
      if (source_.locate)
        in_player.locate = [&](const auto& key) { return source_.locate(prefix + key); };
      const Entry& entry =
          made_.players.emplace_back(read_entry(players[i], made_.rules, limits_, in_player));
      claim("name", entry.name, "; give each player a name of its own");
      if (entry.bot.as<RemoteBot>() != nullptr) claim("bot", entry.bot.text, "");
    }
    for (const auto& [wanted, member] : class_entries) {
      std::string name = wanted;
      for (int copy = 2; !taken.insert("name" + lowercase(name)).second; ++copy) {
        const std::string suffix = fmt::format("-{}", copy);
        name = std::string(first_characters(wanted, limits_.max_name - suffix.size())) + suffix;
      }
      made_.players.push_back(
          entry_for_member(name, root_["players_from"].text(), member, made_.folder));
    }
  }

  std::vector<ClassEntry> list_download(const std::string& download) const {
    if (!source_.folder) {
      throw InputError("forbidden",
                       R"("players_from" can be used only on the server's command line)");
    }
    auto entries = list_class(std::filesystem::path(made_.folder) / download, limits_);
    if (source_.check_bot) source_.check_bot(entry_for_member("", download, "", made_.folder).bot);
    return entries;
  }

  void read_rounds(const Field& rounds) {
    const auto players = static_cast<unsigned>(made_.players.size());
    if (made_.format == "swiss") {
      made_.rounds = rounds ? rounds.whole(1, 1000) : static_cast<int>(std::bit_width(players - 1));
    } else if (rounds) {
      throw InputError(bad_tournament,
                       R"("rounds" is for the swiss format; did you mean "games"?)");
    }
  }

  const Json& json_;
  Field root_;
  const Limits& limits_;
  const DefinitionSource& source_;
  Definition made_;
};

}  // namespace

std::vector<Entry> Definition::current_players() const {
  std::vector<Entry> current;
  for (int player = 0; player < std::ssize(players); ++player) {
    if (plays(player)) current.push_back(players[player]);
  }
  return current;
}

std::string read_title(const Field& name) {
  std::string title(trim(name.text()));
  if (title.empty() || count_characters(title) > 100 || printable(title) != title)
    name.reject("1 to 100 visible characters");
  return title;
}

std::optional<std::chrono::milliseconds> read_start_time(const Field& start_ms) {
  constexpr int an_hour = 3'600'000;
  if (!start_ms) return std::nullopt;
  return std::chrono::milliseconds(start_ms.whole(1, an_hour));
}

Entry read_entry(const Field& player, const Rules& rules, const Limits& limits,
                 const DefinitionSource& source) {
  const char* key = "bot";
  try {
    const std::string text = player.is_text() ? player.text() : player["bot"].text();
    BotSpec bot = parse_bot(text, rules, source.folder.value_or(""));
    if (bot.is_local() && !source.folder) {
      throw InputError("forbidden", bot.text.substr(0, bot.text.find(':')) +
                                        ": bots can be entered only on the server's command line");
    }
    if (source.check_bot) source.check_bot(bot);
    if (player.is_text()) return {bot.name, bot};
    key = "parallel";
    const int parallel = player["parallel"] ? player["parallel"].whole(1) : 1;
    key = "name";
    if (!player["name"]) return {bot.name, bot, parallel};
    const std::string name(trim(player["name"].text()));
    check_name(limits, "name", name);
    return {name, bot, parallel};
  } catch (const InputError& error) {
    throw InputError(error.code(), (source.locate ? source.locate(key) : "") + error.what());
  }
}

Definition read_definition(const Json& json, const Limits& limits, const DefinitionSource& source) {
  return DefinitionReader(json, limits, source).read();
}

std::string stored_form(const Definition& definition) {
  Json json{{"name", definition.name},
            {"rules", Json(as_json(definition.rules))},
            {"pace", name_of(definition.timing.pace)},
            {"tick_ms", definition.timing.tick.count()},
            {"format", definition.format},
            {"games", definition.games},
            {"rounds", definition.rounds},
            {"grace_seconds", definition.grace.count()}};
  if (definition.seed) json["seed"] = std::to_string(*definition.seed);
  // Defaults are left out, so that the form of a file that sets neither stays as it was stored.
  if (definition.start_time) json["start_ms"] = definition.start_time->count();
  for (const Entry& entry : definition.players) {
    json["players"].push_back(entry_json(entry));
    if (entry.bot.is_local()) json["folder"] = definition.folder;
  }
  return dump_json(json);
}

// No limit is checked, so that a tournament still opens after the limits have been lowered.
Definition load_definition(const std::string& stored) {
  const Json json = parse_json(stored);
  const Field root(json, "storage");
  Definition definition{
      .name = root["name"].text(),
      .rules = read_rules(root["rules"]),
      .timing = make_timing(parse_pace(root["pace"].text()), root["tick_ms"].whole()),
      .format = root["format"].text(),
      .games = root["games"].whole(),
      .rounds = root["rounds"].whole(),
      .grace = std::chrono::seconds(root["grace_seconds"].whole()),
      .start_time = read_start_time(root["start_ms"]),
      .folder = root["folder"].text_or("")};
  if (root["seed"]) definition.seed = root["seed"].seed();
  for (const Field& player : root["players"].list()) {
    definition.players.push_back(load_entry(player, definition.rules, definition.folder));
  }
  return definition;
}

}  // namespace snakepit
