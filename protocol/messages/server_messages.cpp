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

std::vector<Cell> read_cells_on(const Field& field, Size size) {
  std::vector<Cell> cells = field.cells();
  if (!std::ranges::all_of(cells, [&](Cell cell) { return size.contains(cell); })) {
    field.reject("cells on the board");
  }
  return cells;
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

Board read_turn_board(const Field& turn, const Rules& rules) {
  Board board(rules);
  board.tick = turn["tick"].whole(0);
  for (const Field& entry : turn["snakes"].list()) {
    if (std::ssize(board.snakes) == (rules.ruleset->shared_board ? rules.ruleset->max_players : 1))
      turn["snakes"].reject("no more than a board holds");
    const std::vector<Cell> body = read_cells_on(entry["body"], rules.size);
    if (body.empty()) entry["body"].reject("at least one cell");
    Snake& snake = board.add_snake(entry["player"].whole(0), body, entry["heading"].direction());
    snake.score = entry["score"].optional_whole().value_or(0);
    snake.moves_left = entry["moves_left"].optional_whole();
    if (entry["growing"]) snake.growing = entry["growing"].whole(0, 1'000'000'000);
  }
  for (const Field& item : turn["food"].optional_list()) {
    if (!rules.size.contains(item["at"].cell())) item["at"].reject("a cell on the board");
    board.add_food({item["at"].cell(), item["value"].whole(),
                    item["growth"] ? item["growth"].whole(1, 1'000'000'000) : 1});
  }
  for (const Cell cell : read_cells_on(turn["hazards"], rules.size)) board.add_hazard(cell);
  return board;
}

EndMessage read_end(const Field& end) {
  return {end["match"].text(), end["seed"].seed(), read_results(end["results"])};
}

}  // namespace snakepit
