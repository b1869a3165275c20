// The readers of what users send, each with what must hold of an input that it accepts.
#include "fuzz/targets.hpp"

#include <nlohmann/json.hpp>

#include "snakepit/bots/search/map_tour.hpp"
#include "snakepit/protocol/messages/client_messages.hpp"
#include "snakepit/protocol/messages/game_json.hpp"
#include "snakepit/protocol/replay/frames.hpp"
#include "snakepit/protocol/text/encoding.hpp"
#include "snakepit/protocol/text/text.hpp"
#include "snakepit/server/code/source.hpp"
#include "snakepit/server/runtime/bot_fault.hpp"
#include "snakepit/server/tournament/contest.hpp"
#include "snakepit/server/tournament/toml_file.hpp"

namespace snakepit::test {
namespace {

void require(bool holds, const char* promise) {
  if (!holds) throw std::logic_error(promise);
}

// What we wrote ourselves must never be refused.
template <typename Read>
auto read_back(Read read) {
  try {
    return read();
  } catch (const InputError& error) {
    throw std::logic_error(std::string("cannot read back: ") + error.what());
  }
}

template <typename Message>
void check_round_trip(const ClientMessage& decoded) {
  const auto* message = std::get_if<Message>(&decoded);
  if (message == nullptr) return;
  const std::string text = encode(*message);
  const ClientMessage again = read_back([&] { return decode_client_message(text); });
  require(encode(std::get<Message>(again)) == text, "a message survives encoding");
}

void fuzz_message(std::string_view input) {
  const ClientMessage decoded = decode_client_message(input);
  if (const auto* move = std::get_if<MoveMessage>(&decoded)) {
    const MoveMessage parsed = read_back([&] {
      return read_move({parse_json(input), "bad_move"});
    });
    require(encode(parsed) == encode(*move), "the quick way to read a move agrees with the parser");
  }
  check_round_trip<HelloMessage>(decoded);
  check_round_trip<PlayMessage>(decoded);
  check_round_trip<MoveMessage>(decoded);
}

void fuzz_replay(std::string_view input) {
  const Replay replay = decode_replay(as_plain_utf8(input));
  const std::string text = encode(replay);
  require(encode(read_back([&] { return decode_replay(text); })) == text,
          "a replay survives encoding");
  const std::string problem = first_disagreement(replay).value_or("");
  require(printable(problem) == problem, "a disagreement is safe to print");
  require(Json::accept(encode_frames(replay, {.from = 1, .count = 20})), "frames are JSON");
  require(Json::accept(encode_past_turn(replay, 0, 0)), "a turn is JSON");
}

void fuzz_tournament(std::string_view input) {
  const std::string stored =
      stored_form(read_toml_definition(as_plain_utf8(input), "cup.toml", {}, {.folder = "/"}));
  const Definition loaded = read_back([&] { return load_definition(stored); });
  require(stored_form(loaded) == stored, "a tournament resumes as the same one");
  Contest contest(loaded);
  require(contest.deal([](const Fixture& /*any*/) { return true; }).has_value(),
          "a tournament has a first match");
}

void fuzz_map(std::string_view input) {
  const char* name = input.size() % 2 == 0 ? "classic" : "battle";
  const Rules rules = make_rules({.name = name, .map = lines_of(as_plain_utf8(input))});
  const Json json = parse_json(rules_json(rules));
  require(read_back([&] { return read_rules(Field(json, "bad_rules")); }) == rules,
          "a map survives encoding");
  Game game(rules, rules.ruleset->shared_board ? most_players(rules) : 1, input.size());
  for (const Snake& snake : game.board_of(0).snakes)
    require(!game.board_of(0).is_wall(snake.head()), "no snake starts in a wall");
  while (!game.over() && game.tick() < 8)
    game.step(std::vector(game.players(), all_directions[game.tick() % 4]));
  try {
    require(std::ssize(map_tour(*rules.map.picture)) == rules.open_cells(),
            "a tour takes in every open cell");
  } catch (const InputError& reason) {
    require(*reason.what() != '\0', "a map without a tour has a reason");
  }
}

void fuzz_bot(std::string_view input) {
  const Rules rules = make_rules({.name = input.size() % 2 == 0 ? "snek" : "battle"});
  const BotSpec bot = parse_bot(input, rules);
  require(read_back([&] { return parse_bot(bot.text, rules); }).text == bot.text,
          "a BOT is stored as it is read");
}

void fuzz_archive(std::string_view input) {
  const Limits limits{.max_unpacked_bytes = 100'000, .max_source_files = 8};
  const Source files = read_source("bot.zip", input, limits);
  std::size_t size = 0;
  for (const auto& [path, bytes] : files) {
    require((std::filesystem::path("/bot") / path).lexically_normal().string() == "/bot/" + path &&
                path.find_first_of(std::string_view("\\\0", 2)) == std::string::npos,
            "no path leaves the folder");
    require(!path.empty() && as_valid_utf8(path) == path, "a path is text");
    size += bytes.size();
  }
  require(!files.empty() && files.size() <= 8 && size <= 100'000, "a bot is within the limits");
}

}  // namespace

const std::map<std::string, FuzzTarget>& fuzz_targets() {
  static const std::map<std::string, FuzzTarget> all{
      {"message", fuzz_message}, {"replay", fuzz_replay}, {"tournament", fuzz_tournament},
      {"map", fuzz_map},         {"bot", fuzz_bot},       {"archive", fuzz_archive}};
  return all;
}

bool feed(FuzzTarget target, std::string_view input) {
  try {
    target(input);
    return true;
  } catch (const InputError& error) {
    require(Json::accept(encode(ErrorMessage{error.code(), error.what()})), "an error is JSON");
    return false;
  } catch (const BotFault& fault) {
    require(printable(fault.what()) == fault.what(), "a fault is safe to print");
    return false;
  }
}

}  // namespace snakepit::test
