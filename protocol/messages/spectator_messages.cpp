#include "snakepit/protocol/messages/spectator_messages.hpp"

#include <nlohmann/json.hpp>

#include "snakepit/protocol/messages/game_json.hpp"

namespace snakepit {
namespace {

enum class Detail : std::uint8_t { whole, change };

void append_watched_snake(JsonText& out, const Rules& rules, const Snake& snake,
                          const SeatView& seat, Detail detail) {
  fmt::format_to(fmt::appender(out), R"({{"player":{},"moves":{},"length":{},"late_moves":{},)",
                 snake.player, snake.moves, snake.length(), seat.late_moves);
  append_snake_status(out, snake);
  append_growing(out, rules, snake);
  if (detail == Detail::whole) {
    append(out, R"(,"body":)");
    append_body(out, snake.body);
  } else {
    append(out, R"(,"head":)");
    append_cell(out, snake.head());
    append(out, R"(,"tail":)");
    append_cell(out, snake.tail());
  }
  if (snake.ended) fmt::format_to(fmt::appender(out), R"(,"reason":"{}")", name_of(*snake.ended));
  if (!seat.colour.empty()) fmt::format_to(fmt::appender(out), R"(,"color":"{}")", seat.colour);
  if (seat.thinking != nullptr && !seat.thinking->empty()) {
    fmt::format_to(fmt::appender(out), R"(,"note":{},"path":)", json_string(seat.thinking->note));
    append_cells(out, seat.thinking->path);
  }
  out.push_back('}');
}

void append_watched_boards(JsonText& out, const Game& game, std::span<const SeatView> seats,
                           Detail detail) {
  // A snake that forfeits between ticks is reported by the next frame.
  const auto shown = [&](const Snake& snake) {
    return detail == Detail::whole || snake.alive() || snake.ended_at_tick >= game.tick() - 1;
  };
  fmt::format_to(fmt::appender(out), R"(,"tick":{},"ranks":[{}],"boards":)", game.tick(),
                 fmt::join(game.ranks(), ","));
  append_list(out, game.boards(), [&](const Board& board) {
    if (std::ranges::none_of(board.snakes, shown)) return;
    fmt::format_to(fmt::appender(out), R"({{"board":{},"snakes":)", &board - game.boards().data());
    append_list(out, board.snakes, [&](const Snake& snake) {
      if (shown(snake)) append_watched_snake(out, board.rules, snake, seats[snake.player], detail);
    });
    append(out, R"(,"food":)");
    append_food(out, board);
    append(out, R"(,"hazards":)");
    append_cells(out, board.hazards);
    out.push_back('}');
  });
  out.push_back('}');
}

}  // namespace

OrderedJson as_json(const MatchHeader& header) {
  OrderedJson json{
      {"match", header.id},
      {"rules", as_json(header.rules)},
      {"pace", name_of(header.timing.pace)},
      {"tick_ms", header.timing.tick.count()},
      {"players", numbered_players(header.players)},
      {"kind", header.kind},
      {"tournament", header.tournament.empty() ? OrderedJson() : OrderedJson(header.tournament)}};
  if (!header.round.empty()) json["round"] = header.round;
  return json;
}

std::string encode_snapshot(const MatchHeader& header, const Game& game,
                            std::span<const SeatView> seats) {
  JsonText out;
  append(out, R"({"type":"snapshot",)");
  const std::string fields = dump_in_order(as_json(header));
  append(out, std::string_view(fields).substr(1, fields.size() - 2));
  append_watched_boards(out, game, seats, Detail::whole);
  return fmt::to_string(out);
}

std::string encode_frame(const MatchHeader& header, const Game& game,
                         std::span<const SeatView> seats) {
  JsonText out;
  fmt::format_to(fmt::appender(out), R"({{"type":"frame","match":"{}")", header.id);
  append_watched_boards(out, game, seats, Detail::change);
  return fmt::to_string(out);
}

std::string encode_plan(std::string_view match, int tick, int player, const Plan& plan) {
  JsonText out;
  fmt::format_to(fmt::appender(out),
                 R"({{"type":"plan","match":"{}","tick":{},"player":{},"stage":{},"path":)", match,
                 tick, player, json_string(plan.stage));
  append_cells(out, plan.path);
  // A cycle fills the board, and so goes as its first cell and a letter for each step.
  append(out, R"(,"cycle":)");
  append_cells(out, std::span(plan.cycle).first(plan.cycle.empty() ? 0 : 1));
  append(out, R"(,"steps":")");
  for (std::size_t i = 0; i < plan.cycle.size(); ++i) {
    out.push_back("URDL"[static_cast<int>(
        direction_to(plan.cycle[i], plan.cycle[(i + 1) % plan.cycle.size()]))]);
  }
  append(out, "\"}");
  return fmt::to_string(out);
}

std::string encode_created(std::string_view match) {
  return dump_in_order({{"type", "created"}, {"match", match}});
}

std::string encode_lobby(std::span<const MatchHeader* const> matches, std::size_t live) {
  OrderedJson list = OrderedJson::array();
  for (const MatchHeader* header : matches) list.push_back(as_json(*header));
  return dump_in_order({{"type", "lobby"}, {"live", live}, {"matches", std::move(list)}});
}

}  // namespace snakepit
