#include "snakepit/protocol/messages/server_messages.hpp"

#include <fmt/compile.h>
#include <nlohmann/json.hpp>

#include "snakepit/protocol/messages/client_messages.hpp"
#include "snakepit/protocol/messages/game_json.hpp"

namespace snakepit {
namespace {

void append_last_move(JsonText& out, const LastMove& last) {
  static constexpr std::array<std::string_view, 3> sources{"sent", "queued", "default"};
  const auto tenths = (last.latency.count() + 50) / 100;
  fmt::format_to(
      fmt::appender(out), FMT_COMPILE(R"({{"move":"{}","source":"{}","latency_ms":{}.{}}})"),
      name_of(last.move), sources[static_cast<std::size_t>(last.source)], tenths / 10, tenths % 10);
}

}  // namespace

std::string encode(const WelcomeMessage& welcome) {
  return dump_in_order({{"type", "welcome"},
                        {"protocol", protocol_version},
                        {"name", welcome.name},
                        {"resume", welcome.resume}});
}

std::string encode(const WaitingMessage& waiting) {
  return dump_in_order({{"type", "waiting"},
                        {"room", waiting.room},
                        {"seats", waiting.seats},
                        {"players", numbered_players(waiting.players)}});
}

std::string encode(const StartMessage& start) {
  return dump_in_order({{"type", "start"},
                        {"match", start.match},
                        {"you", start.you},
                        {"pace", name_of(start.timing.pace)},
                        {"tick_ms", start.timing.tick.count()},
                        {"rules", as_json(start.rules)},
                        {"players", numbered_players(start.players)}});
}

std::string encode(const TurnMessage& turn) {
  const Board& board = turn.board;
  JsonText out;
  fmt::format_to(fmt::appender(out),
                 FMT_COMPILE(R"({{"type":"turn","match":"{}","tick":{},"you":{},"deadline_ms":{},)"
                             R"("width":{},"height":{},"snakes":)"),
                 turn.match, board.tick, turn.you, turn.deadline.count(), board.size().width,
                 board.size().height);
  append_list(out, board.snakes, [&](const Snake& snake) {
    if (!snake.alive()) return;
    fmt::format_to(fmt::appender(out), FMT_COMPILE(R"({{"player":{},"body":)"), snake.player);
    append_body(out, snake.body);
    out.push_back(',');
    append_snake_status(out, snake);
    append_growing(out, board.rules, snake);
    out.push_back('}');
  });
  append(out, R"(,"food":)");
  append_food(out, board);
  append(out, R"(,"hazards":)");
  append_cells(out, board.hazards);
  if (!board.walls().empty()) {
    append(out, R"(,"walls":)");
    append_cells(out, board.walls());
  }
  append(out, R"(,"last":)");
  if (turn.last) {
    append_last_move(out, *turn.last);
  } else {
    append(out, "null");
  }
  out.push_back('}');
  return fmt::to_string(out);
}

std::string encode(const OutMessage& out) {
  return dump_in_order({{"type", "out"},
                        {"match", out.match},
                        {"tick", out.tick},
                        {"reason", name_of(out.reason)},
                        {"score", out.score}});
}

std::string encode(const EndMessage& end) {
  return dump_in_order({{"type", "end"},
                        {"match", end.match},
                        {"seed", std::to_string(end.seed)},
                        {"results", as_json(end.results)}});
}

std::string encode(const ErrorMessage& error) {
  return dump_in_order({{"type", "error"}, {"code", error.code}, {"message", error.message}});
}

EndMessage read_end(const Field& end) {
  return {end["match"].text(), end["seed"].seed(), read_results(end["results"])};
}

}  // namespace snakepit
