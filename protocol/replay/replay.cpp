#include "snakepit/protocol/replay/replay.hpp"

#include <nlohmann/json.hpp>

#include "snakepit/protocol/messages/game_json.hpp"
#include "snakepit/protocol/text/input_error.hpp"
#include "snakepit/protocol/text/text.hpp"

namespace snakepit {
namespace {

constexpr std::string_view replay_format = "snakepit-replay";

void append_replay_player(JsonText& out, const ReplayPlayer& player) {
  fmt::format_to(fmt::appender(out), R"({{"name":{},"planner":{},"moves":"{}","notes":)",
                 json_string(player.name), json_string(player.planner), player.moves);
  append_list(out, player.notes, [&](const Note& note) {
    fmt::format_to(fmt::appender(out), R"({{"tick":{},"note":{},"path":)", note.tick,
                   json_string(note.thinking.note));
    append_cells(out, note.thinking.path);
    out.push_back('}');
  });
  if (!player.colour.empty()) append(out, R"(,"color":)" + json_string(player.colour));
  out.push_back('}');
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
      for (const Food& food : board.new_food()) spawns.push_back({game.tick(), number, food});
    }
    ++number;
  }
}

std::string encode(const Replay& replay) {
  JsonText out;
  fmt::format_to(fmt::appender(out),
                 R"({{"format":"{}","version":{},"match":{},"rules":{},"pace":"{}","tick_ms":{},)"
                 R"("seed":"{}","ticks":{},"results":{},"players":)",
                 replay_format, replay_version, json_string(replay.match), rules_json(replay.rules),
                 name_of(replay.timing.pace), replay.timing.tick.count(), replay.seed, replay.ticks,
                 results_json(replay.results));
  append_list(out, replay.players,
              [&](const ReplayPlayer& player) { append_replay_player(out, player); });
  append(out, R"(,"spawns":)");
  append_list(out, replay.spawns, [&](const Spawn& spawn) {
    fmt::format_to(fmt::appender(out), "[{},{},{},{},{}]", spawn.tick, spawn.board, spawn.food.at.x,
                   spawn.food.at.y, spawn.food.value);
  });
  append(out, "}\n");
  return fmt::to_string(out);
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
