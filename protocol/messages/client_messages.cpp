#include "snakepit/protocol/messages/client_messages.hpp"

#include <fmt/compile.h>
#include <nlohmann/json.hpp>

#include "snakepit/protocol/messages/game_json.hpp"
#include "snakepit/protocol/messages/plain_move.hpp"
#include "snakepit/protocol/text/input_error.hpp"
#include "snakepit/protocol/text/text.hpp"

namespace snakepit {
namespace {

ClientMessage read_hello(const Field& hello) {
  if (const Field version = hello["protocol"]; version && version.whole() != protocol_version) {
    throw InputError("bad_protocol",
                     fmt::format("\"protocol\" is {}, but this server speaks protocol {}",
                                 version.whole(), protocol_version));
  }
  return HelloMessage{.name = hello["name"].text_or(""),
                      .token = hello["token"].text_or(""),
                      .resume = hello["resume"].text_or("")};
}

ClientMessage read_watch(const Field& watch) {
  WatchMessage message{watch["match"].text(), watch["plans"] && watch["plans"].flag()};
  if (watch["max_fps"]) message.max_fps = watch["max_fps"].whole(1, 1000);
  return message;
}

struct MessageReader {
  std::string_view type;
  std::string_view error_code;
  ClientMessage (*read)(const Field&);
};

constexpr std::array message_readers{
    MessageReader{"move", "bad_move",
                  [](const Field& move) -> ClientMessage { return read_move(move); }},
    MessageReader{"hello", "bad_hello", read_hello},
    MessageReader{"play", "bad_play",
                  [](const Field& play) -> ClientMessage { return read_play(play); }},
    MessageReader{"leave", "bad_message",
                  [](const Field& leave) -> ClientMessage {
                    return LeaveMessage{leave["match"].text_or("")};
                  }},
    MessageReader{"watch", "bad_message", read_watch},
    MessageReader{"unwatch", "bad_message",
                  [](const Field& unwatch) -> ClientMessage {
                    return UnwatchMessage{unwatch["match"].text()};
                  }},
    MessageReader{"ladder", "bad_message",
                  [](const Field& ladder) -> ClientMessage {
                    return LadderMessage{&find_ruleset(ladder["rules"].text_or("snek"))};
                  }},
    MessageReader{"browse", "bad_message",
                  [](const Field& /*browse*/) -> ClientMessage { return BrowseMessage{}; }},
};

void set_unless_empty(Json& message, const char* key, const std::string& text) {
  if (!text.empty()) message[key] = text;
}

}  // namespace

PlayMessage read_play(const Field& play) {
  const Field rules = play["rules"];
  PlayMessage message{.rules = read_rules(rules.text_or("snek"), play),
                      .timing = make_timing(parse_pace(play["pace"].text_or("fixed")),
                                            play["tick_ms"].optional_whole()),
                      .room = play["room"].text_or(""),
                      .seats = play["seats"].optional_whole()};
  if (const Field seed = play["seed"]) message.seed = seed.seed();
  for (const Field& opponent : play["opponents"].optional_list()) {
    message.opponents.push_back(opponent.text());
  }
  return message;
}

MoveMessage read_move(const Field& move) {
  MoveMessage message{.match = move["match"].text_or(""), .move = move["move"].direction()};
  if (const Field tick = move["tick"]) message.tick = tick.whole(0);
  for (const Field& next : move["then"].optional_list()) message.then.push_back(next.direction());
  message.thinking.note = first_characters(move["note"].text_or(""), max_note_characters);
  message.thinking.path = move["path"].cells();
  if (message.thinking.path.size() > max_path_cells) message.thinking.path.resize(max_path_cells);
  return message;
}

ClientMessage decode_client_message(std::string_view text, int max_depth) {
  if (auto move = read_plain_move(text)) return std::move(*move);
  const Json json = parse_json(text, max_depth);
  const std::string type = Field(json, "bad_message")["type"].text();
  for (const MessageReader& reader : message_readers) {
    if (reader.type == type) return reader.read(Field(json, reader.error_code));
  }
  std::vector<std::string_view> types(message_readers.size());
  std::ranges::transform(message_readers, types.begin(), &MessageReader::type);
  throw InputError("unknown_type", unknown_word("message type", type, types));
}

std::string encode(const HelloMessage& hello) {
  Json message{{"type", "hello"}, {"protocol", protocol_version}};
  set_unless_empty(message, "name", hello.name);
  set_unless_empty(message, "token", hello.token);
  set_unless_empty(message, "resume", hello.resume);
  return dump_json(message);
}

std::string encode(const PlayMessage& play) {
  Json message = Json(as_json(play.rules));
  message.erase("name");
  message.erase("map_name");
  message["type"] = "play";
  message["rules"] = play.rules.ruleset->name;
  message["pace"] = name_of(play.timing.pace);
  message["tick_ms"] = play.timing.tick.count();
  message["opponents"] = play.opponents;
  set_unless_empty(message, "room", play.room);
  if (play.seats) message["seats"] = *play.seats;
  if (play.seed) message["seed"] = std::to_string(*play.seed);
  return dump_json(message);
}

std::string encode(const LadderMessage& ladder) {
  return dump_json({{"type", "ladder"}, {"rules", ladder.ruleset->name}});
}

std::string encode(const MoveMessage& move) {
  JsonText out;
  const auto add_text = [&](std::string_view key, std::string_view text) {
    if (text.empty()) return;
    fmt::format_to(fmt::appender(out), FMT_COMPILE(R"("{}":{},)"), key, json_string(text));
  };
  out.push_back('{');
  add_text("match", move.match);
  add_text("move", name_of(move.move));
  add_text("note", move.thinking.note);
  if (!move.thinking.path.empty()) {
    append(out, R"("path":)");
    append_cells(out, move.thinking.path);
    out.push_back(',');
  }
  if (!move.then.empty()) {
    append(out, R"("then":)");
    append_list(out, move.then, [&](Direction next) { append(out, json_string(name_of(next))); });
    out.push_back(',');
  }
  if (move.tick) fmt::format_to(fmt::appender(out), FMT_COMPILE(R"("tick":{},)"), *move.tick);
  append(out, R"("type":"move"})");
  return fmt::to_string(out);
}

}  // namespace snakepit
