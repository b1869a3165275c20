#include "snakepit/protocol/replay/replay.hpp"

#include <nlohmann/json.hpp>

#include "snakepit/protocol/messages/game_json.hpp"
#include "snakepit/protocol/text/input_error.hpp"
#include "snakepit/protocol/text/text.hpp"

namespace snakepit {
namespace {

constexpr std::string_view replay_format = "snakepit-replay";

OrderedJson replay_player_json(const ReplayPlayer& player) {
  OrderedJson notes = OrderedJson::array();
  for (const Note& note : player.notes) {
    OrderedJson path = OrderedJson::array();
    for (const Cell cell : note.thinking.path) path.emplace_back(std::array{cell.x, cell.y});
    notes.push_back({{"tick", note.tick}, {"note", note.thinking.note}, {"path", std::move(path)}});
  }
  OrderedJson json{{"name", player.name},
                   {"planner", player.planner},
                   {"moves", player.moves},
                   {"notes", std::move(notes)}};
  if (player.planner_revision > 1) json["planner_revision"] = player.planner_revision;
  if (!player.colour.empty()) json["color"] = player.colour;
  return json;
}

ReplayPlayer read_replay_player(const Field& field) {
  ReplayPlayer player{field["name"].text(), field["planner"].text_or(""), field["moves"].text()};
  if (player.moves.find_first_not_of(move_letters) != std::string::npos) {
    field["moves"].reject("made of the letters U, R, D and L");
  }
  const auto read_note = [&](const Field& note) {
    const int earliest = player.notes.empty() ? 0 : player.notes.back().tick;
    player.notes.push_back(
        {note["tick"].whole(earliest), {note["note"].text_or(""), note["path"].cells()}});
  };
  if (field["notes"]) field["notes"].each(read_note);
  if (const Field revision = field["planner_revision"]) player.planner_revision = revision.whole(1);
  player.colour = plain_colour(field["color"].text_or(""));
  return player;
}

Spawn read_spawn(const Field& field) {
  constexpr const char* form = "[tick, board, x, y, value]";
  std::array<int, 5> parts{};
  std::size_t count = 0;
  field.each([&](const Field& part) {
    if (count == parts.size()) field.reject(form);
    parts[count] = count < 2 ? part.whole(0) : part.whole();
    ++count;
  });
  if (count != parts.size()) field.reject(form);
  return {parts[0], parts[1], {{parts[2], parts[3]}, parts[4]}};
}

int version_for(const Replay& replay) {
  const Rules& rules = replay.rules;
  const bool has_usual_options = std::ranges::all_of(
      rule_options(), [&](const RuleOption& option) { return option.is_usual(rules); });
  const bool has_usual_map = rules.map == Map{} || rules.variant == Variant::royale;
  const bool has_usual_count =
      !rules.ruleset->shared_board || (replay.players.size() >= 2 && replay.players.size() <= 8);
  return has_usual_options && has_usual_map && has_usual_count &&
                 rules.variant != Variant::wrapped_constrictor
             ? 1
             : 2;
}

void check_replay_version(const Field& root) {
  if (!root["format"].is_text() || root["format"].text() != replay_format) {
    throw InputError("bad_replay",
                     "not a Snakepit replay; `snakepit play --replay FILE` makes one");
  }
  if (const int version = root["version"].whole(1); version > replay_version) {
    throw InputError("bad_replay",
                     fmt::format("the replay has version {}, and this release reads up "
                                 "to {}; use a newer Snakepit",
                                 version, replay_version));
  }
}

}  // namespace

void append_spawns(std::vector<Spawn>& spawns, const Game& game) {
  int number = 0;
  for (const Board& board : game.boards()) {
    if (board.tick == game.tick()) {
      for (const Food& food : board.new_food())
        spawns.push_back({game.tick(), number, {food.at, food.value}});
    }
    ++number;
  }
}

std::string encode(const Replay& replay) {
  OrderedJson players = OrderedJson::array();
  for (const ReplayPlayer& player : replay.players) players.push_back(replay_player_json(player));
  OrderedJson spawns = OrderedJson::array();
  for (const auto& [tick, board, food] : replay.spawns) {
    spawns.emplace_back(std::array{tick, board, food.at.x, food.at.y, food.value});
  }
  return dump_in_order({{"format", replay_format},
                        {"version", version_for(replay)},
                        {"match", replay.match},
                        {"rules", as_json(replay.rules)},
                        {"pace", name_of(replay.timing.pace)},
                        {"tick_ms", replay.timing.tick.count()},
                        {"seed", std::to_string(replay.seed)},
                        {"ticks", replay.ticks},
                        {"results", as_json(replay.results)},
                        {"players", std::move(players)},
                        {"spawns", std::move(spawns)}}) +
         '\n';
}

Replay decode_replay(std::string_view text) {
  const Json json = parse_json(text);
  const Field root(json, "bad_replay");
  check_replay_version(root);
  Replay replay{.match = root["match"].text(),
                .rules = read_rules(root["rules"]),
                .timing = make_timing(parse_pace(root["pace"].text()), root["tick_ms"].whole(1)),
                .seed = root["seed"].seed(),
                .ticks = root["ticks"].whole(0),
                .results = read_results(root["results"])};
  // The id is written into messages as it is.
  if (!std::ranges::all_of(replay.match,
                           [](unsigned char letter) { return std::isalnum(letter); })) {
    root["match"].reject("letters and digits");
  }
  root["players"].each(
      [&](const Field& player) { replay.players.push_back(read_replay_player(player)); });
  check_player_count(replay.rules, static_cast<int>(replay.players.size()));
  if (replay.results.size() != replay.players.size()) root["results"].reject("one for each player");
  root["spawns"].each([&](const Field& spawn) { replay.spawns.push_back(read_spawn(spawn)); });
  return replay;
}

}  // namespace snakepit
