#include "snakepit/protocol/messages/battlesnake.hpp"

#include <fmt/compile.h>
#include <nlohmann/json.hpp>

#include "snakepit/protocol/game/battle.hpp"
#include "snakepit/protocol/messages/game_json.hpp"
#include "snakepit/protocol/text/input_error.hpp"
#include "snakepit/protocol/text/text.hpp"

namespace snakepit {
namespace {

void append_point(JsonText& out, const Board& board, Cell cell) {
  fmt::format_to(fmt::appender(out), FMT_COMPILE(R"({{"x":{},"y":{}}})"), cell.x,
                 board.size().height - 1 - cell.y);
}

std::string battlesnake_json(const Board& board, const Snake& snake, const BattlesnakeSeat& seat) {
  // These bots count on three entries at least, which a snake of snek or classic lacks at first.
  const int length = std::max(3, snake.length());
  JsonText out;
  fmt::format_to(
      fmt::appender(out),
      FMT_COMPILE(R"({{"id":"snake-{}","name":{},"health":{},"length":{},"latency":"{}",)"
                  R"("shout":{},"squad":"","customizations":{{"color":"{}",)"
                  R"("head":"default","tail":"default"}},"head":)"),
      snake.player, json_string(seat.name),
      std::min(battle::full_health, snake.moves_left.value_or(battle::full_health)), length,
      seat.latency.count(), json_string(seat.shout), seat.colour.empty() ? "#888888" : seat.colour);
  append_point(out, board, snake.head());
  for (int i = 0; i < length; ++i) {
    append(out, i == 0 ? R"(,"body":[)" : ",");
    append_point(out, board, snake.body[std::min(i, snake.length() - 1)]);
  }
  append(out, "]}");
  return fmt::to_string(out);
}

}  // namespace

std::string encode_battlesnake_game(std::string_view match, const Board& board, int you,
                                    std::chrono::milliseconds timeout,
                                    std::span<const BattlesnakeSeat> seats) {
  const Rules& rules = board.rules;
  JsonText out;
  fmt::format_to(
      fmt::appender(out),
      FMT_COMPILE(R"({{"game":{{"id":"{}","map":"{}","timeout":{},"source":"custom","ruleset":{{)"
                  R"("name":"{}","version":"snakepit-1","settings":{{"foodSpawnChance":15,)"
                  R"("minimumFood":1,"hazardDamagePerTurn":{},"hazardMap":"","hazardMapAuthor":"",)"
                  R"("royale":{{"shrinkEveryNTurns":{}}},"squad":{{"allowBodyCollisions":false,)"
                  R"("sharedElimination":false,"sharedHealth":false,"sharedLength":false}}}}}}}},)"
                  R"("turn":{},"board":{{"width":{},"height":{},"food":)"),
      match, rules.variant == Variant::royale ? "royale" : "standard", timeout.count(),
      rules.ruleset->shared_board ? name_of(rules.variant) : "solo", battle::hazard_damage,
      battle::ticks_per_shrink, board.tick, rules.size.width, rules.size.height);
  append_list(out, board.food, [&](const Food& food) { append_point(out, board, food.at); });
  append(out, R"(,"hazards":)");
  append_list(out, board.hazards, [&](Cell cell) { append_point(out, board, cell); });
  append(out, R"(,"snakes":)");
  std::string own;
  append_list(out, board.snakes, [&](const Snake& snake) {
    const bool living = snake.alive() || snake.ended == EndReason::survived ||
                        snake.ended == EndReason::filled || snake.ended == EndReason::aborted;
    std::string text = battlesnake_json(board, snake, seats[&snake - board.snakes.data()]);
    if (living) append(out, text);
    if (snake.player == you) own = std::move(text);
  });
  append(out, R"(},"you":)" + own + '}');
  return fmt::to_string(out);
}

MoveMessage decode_battlesnake_move(std::string_view reply) {
  const Json json = parse_json(reply);
  const Field root(json, "bad_move");
  MoveMessage message{.move = root["move"].direction()};
  if (root["shout"].is_text()) {
    message.thinking.note = first_characters(root["shout"].text(), max_note_characters);
    message.thinking.aloud = true;
  }
  return message;
}

std::string decode_battlesnake_colour(std::string_view reply) {
  try {
    const Json json = parse_json(reply);
    return plain_colour(Field(json, "")["color"].text());
  } catch (const InputError&) {
    return {};
  }
}

}  // namespace snakepit
