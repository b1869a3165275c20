#include <fstream>

#include <nlohmann/json.hpp>

#include "snakepit/protocol/messages/client_messages.hpp"
#include "snakepit/protocol/messages/plain_move.hpp"
#include "snakepit/protocol/messages/server_messages.hpp"
#include "snakepit/protocol/messages/spectator_messages.hpp"
#include "snakepit/protocol/messages/turn_reader.hpp"
#include "snakepit/protocol/text/text.hpp"
#include "support/checks.hpp"
#include "support/picture.hpp"

namespace snakepit::test {
namespace {

Json example(const std::string& type) {
  std::ifstream file(SNAKEPIT_SOURCE_DIR "/protocol/schema/examples/" + type + ".json");
  return Json::parse(file);
}

void expect_as_in_example(const std::string& text) {
  const Json message = Json::parse(text);
  EXPECT_EQ(message.dump(), example(message["type"]).dump());
}

TEST(Messages, OnlyAPlainMoveIsReadTheQuickWay) {
  const auto quick =
      read_plain_move(R"({"type": "move", "match": "k3", "tick": 10, "move": "left"})");
  ASSERT_TRUE(quick);
  EXPECT_EQ(encode(*quick), R"({"match":"k3","move":"left","tick":10,"type":"move"})");
  for (const std::string rest :
       {R"(,"tick":01})", R"(,"tick":1.5})", R"(,"tick":2147483648})", R"(,"tick":-1})",
        R"(,"then":["up"]})", R"(,"type":"leave"})", ",}", "}x", ""}) {
    EXPECT_FALSE(read_plain_move(R"({"type":"move","move":"up")" + rest)) << rest;
  }
}

TEST(Messages, AreWrittenAsInTheExamples) {
  const MatchHeader header{.id = "7hq2m0c4vx9d", .rules = make_rules({}), .players = {"mine"}};
  expect_as_in_example(encode(WelcomeMessage{"mine", "d8w1k5r0t3b7n2y6f9j4p8s1vz"}));
  expect_as_in_example(encode(WaitingMessage{"lab", 2, {"mine"}}));
  expect_as_in_example(encode(StartMessage{header.id, 0, {}, header.rules, header.players}));
  expect_as_in_example(encode(OutMessage{header.id, 19, EndReason::wall, 38}));
  expect_as_in_example(encode(read_end(Field(example("end"), ""))));
  expect_as_in_example(encode(read_move(Field(example("move"), ""))));
  expect_as_in_example(encode(HelloMessage{.name = "mine"}));
  expect_as_in_example(encode_created(header.id));
  expect_as_in_example(
      encode_plan(header.id, 3, 0, {{{0, 1}}, {{0, 0}, {0, 1}, {1, 1}, {1, 0}}, "cycle"}));
  expect_as_in_example(encode_lobby(std::array{&header}, 1));

  const Board board = read_turn_board(Field(example("turn"), ""), header.rules);
  const LastMove last{Direction::down, MoveSource::sent, std::chrono::microseconds(440)};
  expect_as_in_example(encode(TurnMessage{header.id, board, 0, header.timing.tick, last}));

  Game game(header.rules, 1, 7);
  const std::array<SeatView, 1> seats{};
  expect_as_in_example(encode_snapshot(header, game, seats));
  game.step(moves_from("D"));
  expect_as_in_example(encode_frame(header, game, seats));
}

TEST(Messages, TheQuickReaderOfTurnsAgreesWithTheStrictOneOrGivesNothing) {
  const Rules rules = make_rules({});
  const RulesOfMatch rules_of = [&](const std::string& /*match*/) { return &rules; };
  const auto text_of = [](const ReceivedTurn& turn) {
    const std::chrono::milliseconds deadline(turn.deadline_ms.value_or(-1));
    return encode(TurnMessage{turn.match, turn.board, turn.you, deadline});
  };
  const std::string sound = dump_json(example("turn"));
  ASSERT_TRUE(read_turn_quickly(sound, rules_of));
  int taken = 0;
  for (std::size_t place = 0; place < sound.size(); ++place) {
    for (const char* part : {"", "7", "-1", ".0", "99999999999", "null", "[", "\"", ",", " "}) {
      const std::string text = std::string(sound).replace(place, 1, part);
      const auto quick = read_turn_quickly(text, rules_of);
      if (!quick) continue;
      ++taken;
      const Json json = parse_json(text);
      EXPECT_EQ(text_of(*quick), text_of(read_turn(Field(json, ""), rules_of))) << text;
    }
  }
  EXPECT_GT(taken, 100);
}

TEST(Messages, AreReadLeniently) {
  const auto move = std::get<MoveMessage>(
      decode_client_message(R"({"type":"move","move":"LeFt","tick":10.0,"note":null,"new":[1]})"));
  EXPECT_EQ(move.move, Direction::left);
  EXPECT_EQ(move.tick, 10);
  for (const std::string seed : {"18446744073709551615", "\"18446744073709551615\""}) {
    const auto play = decode_client_message(R"({"type":"play","seed":)" + seed + "}");
    EXPECT_EQ(std::get<PlayMessage>(play).seed, ~Seed{0});
  }
  const auto play = std::get<PlayMessage>(
      decode_client_message(R"({"type":"play","seed":0,"pace":"Lockstep","rules":"CLASSIC"})"));
  EXPECT_EQ(play.seed, 0U);
  EXPECT_EQ(play.timing.tick.count(), 500);
}

TEST(Messages, FaultsGetACodeAndNameTheField) {
  const std::vector<std::pair<std::string, std::string>> faults{
      {"{", "bad_json: "},
      {"\"\xff\"", "bad_json: "},
      {R"({"type":"move","move":"up","tick":1e999})", "bad_json: "},
      {std::string("{}\0x", 4), "bad_json: "},
      {std::string(33, '['), "limit: JSON may be nested at most 32"},
      {"[]", "bad_message: the JSON must be an object"},
      {"{}", R"(bad_message: "type" is missing)"},
      {R"({"type":"mvoe"})", R"(unknown_type: unknown message type "mvoe"; did you mean "move"?)"},
      {R"({"type":"move","move":"north"})", R"(bad_move: "move" must be up, down)"},
      {R"({"type":"move","move":"up","tick":1.5})", R"(bad_move: "tick" must be a whole)"},
      {R"({"type":"move","move":"up","tick":true})", R"(bad_move: "tick" must be a whole)"},
      {R"({"type":"move","move":"up","tick":4294967297})", R"(bad_move: "tick" must be from)"},
      {R"({"type":"move","move":"up","then":["up",3]})", R"(bad_move: "then[1]" must be)"},
      {R"({"type":"play","seed":-1})", R"(bad_play: "seed" must be)"},
      {R"({"type":"play","opponents":"bfs"})", R"(bad_play: "opponents" must be a list)"},
      {R"({"type":"hello","protocol":2})", R"(bad_protocol: "protocol" is 2)"},
  };
  for (const auto& fault : faults) {
    EXPECT_THAT(refusal([&] { decode_client_message(fault.first); }), StartsWith(fault.second));
  }
}

TEST(Messages, CutALongNoteBetweenCharacters) {
  std::string note;
  for (int i = 0; i < 300; ++i) note += "蛇";
  const auto move = decode_client_message(R"({"type":"move","move":"up","note":")" + note + "\"}");
  EXPECT_EQ(std::get<MoveMessage>(move).thinking.note, note.substr(0, 3 * max_note_characters));
}

TEST(Text, CannotDriveATerminal) {
  EXPECT_EQ(printable("é\x1b[2J\n\xff"), R"(é\x1b[2J\x0a\xff)");
}

}  // namespace
}  // namespace snakepit::test
