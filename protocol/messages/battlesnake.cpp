#include "snakepit/protocol/messages/battlesnake.hpp"

#include <fmt/compile.h>
#include <nlohmann/json.hpp>

#include "snakepit/protocol/game/battle.hpp"
#include "snakepit/protocol/game/classic.hpp"
#include "snakepit/protocol/messages/game_json.hpp"
#include "snakepit/protocol/text/encoding.hpp"
#include "snakepit/protocol/text/input_error.hpp"
#include "snakepit/protocol/text/text.hpp"

namespace snakepit {
namespace {

void append_point(JsonText& out, const Board& board, Cell cell) {
  fmt::format_to(fmt::appender(out), FMT_COMPILE(R"({{"x":{},"y":{}}})"), cell.x,
                 board.size().height - 1 - cell.y);
}

std::string_view map_name(const Rules& rules) {
  if (rules.map.built_in != nullptr) return rules.map.name();
  return rules.map.picture ? "custom" : "standard";
}

// These bots know no walls, so a wall is shown as a hazard that is deep enough to kill. Hazards
// that do no harm then have to be hidden.
int shown_damage(const Rules& rules) {
  return rules.hazard_damage > 0 || rules.map.walls().empty() ? rules.hazard_damage
                                                              : battle::full_health;
}

std::vector<Cell> shown_hazards(const Board& board) {
  const int damage = shown_damage(board.rules);
  std::vector<Cell> hazards =
      damage == board.rules.hazard_damage ? board.hazards : std::vector<Cell>{};
  for (const Cell wall : board.walls())
    hazards.insert(hazards.end(), (battle::full_health + damage - 1) / damage, wall);
  return hazards;
}

std::optional<Cell> crash_site(const Rules& rules, const Snake& snake,
                               std::optional<Direction> move) {
  const bool taken_back = snake.ended && snake.moves < snake.ended_at_tick &&
                          snake.ended != EndReason::forfeit && snake.ended != EndReason::aborted;
  if (!move || !taken_back) return std::nullopt;
  const bool ignored = rules.ruleset == &classic_ruleset && *move == opposite(snake.heading);
  return battle::neighbour(rules, snake.head(), ignored ? snake.heading : *move);
}

std::string battlesnake_json(const Board& board, const Snake& snake, const BattlesnakeSeat& seat) {
  // These bots count on three entries at least, which a snake of snek or classic lacks at first.
  const int length = std::max(3, snake.length());
  const auto crash = crash_site(board.rules, snake, seat.last_move);
  const auto cell_at = [&](int from_head) {
    const int entry = std::min(from_head, snake.length() - 1);
    return !crash ? snake.body[entry] : (entry == 0 ? *crash : snake.body[entry - 1]);
  };
  const auto style = [](std::string_view name) {
    return json_string(name.empty() ? "default" : name);
  };
  JsonText out;
  fmt::format_to(
      fmt::appender(out),
      FMT_COMPILE(R"({{"id":"snake-{}","name":{},"health":{},"length":{},"latency":"{}",)"
                  R"("shout":{},"squad":"","customizations":{{"color":"{}",)"
                  R"("head":{},"tail":{}}},"head":)"),
      snake.player, json_string(seat.name),
      std::min(battle::full_health, snake.moves_left.value_or(battle::full_health)), length,
      seat.latency.count(), json_string(seat.shout), seat.colour.empty() ? "#888888" : seat.colour,
      style(seat.head), style(seat.tail));
  append_point(out, board, cell_at(0));
  for (int i = 0; i < length; ++i) {
    append(out, i == 0 ? R"(,"body":[)" : ",");
    append_point(out, board, cell_at(i));
  }
  append(out, "]}");
  return fmt::to_string(out);
}

// Which half of a surrogate pair the text begins with, as an escape: 'h', 'l' or none.
char surrogate_at(std::string_view text) {
  const std::string escape = text.starts_with("\\u") ? lowercase(text.substr(0, 4)) : "";
  if (escape < "\\ud8" || escape > "\\udf") return 0;
  return escape < "\\udc" ? 'h' : 'l';
}

std::string without_half_pairs(std::string_view text) {
  constexpr std::size_t escape_length = 6;
  std::string whole;
  while (!text.empty()) {
    const char half = text.size() < escape_length ? '\0' : surrogate_at(text);
    const bool paired = half == 'h' && surrogate_at(text.substr(escape_length)) == 'l';
    const std::size_t plain = text.front() == '\\' ? 2 : 1;
    const std::string_view piece =
        text.substr(0, half == 0 ? plain : escape_length * (paired ? 2 : 1));
    whole += half == 0 || paired ? piece : "\\ufffd";
    text.remove_prefix(piece.size());
  }
  return whole;
}

// As Battlesnake's own engine reads it: keys in any letter case, and broken text mended.
Json parse_reply(std::string_view reply) {
  Json json = parse_json(without_half_pairs(as_valid_utf8(reply)));
  if (!json.is_object()) return json;
  Json lowered = Json::object();
  for (auto item = json.begin(); item != json.end(); ++item)
    lowered[lowercase(item.key())] = std::move(*item);
  return lowered;
}

}  // namespace

std::string encode_battlesnake_game(std::string_view match, const Board& board, int you,
                                    std::chrono::milliseconds timeout,
                                    std::span<const BattlesnakeSeat> seats) {
  const Rules& rules = board.rules;
  JsonText out;
  fmt::format_to(
      fmt::appender(out),
      FMT_COMPILE(
          R"({{"game":{{"id":"{}","map":"{}","timeout":{},"source":"custom","ruleset":{{)"
          R"("name":"{}","version":"snakepit-1","settings":{{"foodSpawnChance":{},)"
          R"("minimumFood":{},"hazardDamagePerTurn":{},"hazardMap":"","hazardMapAuthor":"",)"
          R"("royale":{{"shrinkEveryNTurns":{}}},"squad":{{"allowBodyCollisions":false,)"
          R"("sharedElimination":false,"sharedHealth":false,"sharedLength":false}}}}}}}},)"
          R"("turn":{},"board":{{"width":{},"height":{},"food":)"),
      match, map_name(rules), timeout.count(),
      board.snakes.size() == 1 && rules.variant == Variant::standard ? "solo"
                                                                     : name_of(rules.variant),
      rules.food_chance, rules.min_food, shown_damage(rules), rules.shrink_every, board.tick,
      rules.size.width, rules.size.height);
  append_list(out, board.food, [&](const Food& food) { append_point(out, board, food.at); });
  append(out, R"(,"hazards":)");
  append_list(out, shown_hazards(board), [&](Cell cell) { append_point(out, board, cell); });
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
  const Json json = parse_reply(reply);
  const Field root(json, "bad_move");
  MoveMessage message{.move = root["move"].direction()};
  if (root["shout"].is_text()) {
    message.thinking.note = first_characters(root["shout"].text(), max_note_characters);
    message.thinking.aloud = true;
  }
  return message;
}

std::string decode_battlesnake_colour(std::string_view reply) {
  return plain_colour(decode_battlesnake_style(reply, "color"));
}

std::string decode_battlesnake_style(std::string_view reply, std::string_view part) {
  try {
    const Json json = parse_reply(reply);
    return std::string(first_characters(Field(json, "")[part].text(), max_note_characters));
  } catch (const InputError&) {
    return {};
  }
}

}  // namespace snakepit
