#include "snakepit/protocol/messages/turn_reader.hpp"

#include "snakepit/protocol/messages/quick_field.hpp"
#include "snakepit/protocol/messages/server_messages.hpp"

namespace snakepit {
namespace {

// A `Value` is a Field or a QuickField.
template <typename Value>
std::vector<Cell> read_cells_on(const Value& field, Size size) {
  std::vector<Cell> cells = field.cells();
  if (!std::ranges::all_of(cells, [&](Cell cell) { return size.contains(cell); })) {
    field.reject("cells on the board");
  }
  return cells;
}

template <typename Value>
Board board_from(const Value& turn, const Rules& rules) {
  Board board(rules);
  board.tick = turn["tick"].whole(0);
  for (const Value& entry : turn["snakes"].list()) {
    if (std::ssize(board.snakes) == (rules.ruleset->shared_board ? rules.ruleset->max_players : 1))
      turn["snakes"].reject("no more than a board holds");
    const std::vector<Cell> body = read_cells_on(entry["body"], rules.size);
    if (body.empty()) entry["body"].reject("at least one cell");
    Snake& snake = board.add_snake(entry["player"].whole(0), body, entry["heading"].direction());
    snake.score = entry["score"].optional_whole().value_or(0);
    snake.moves_left = entry["moves_left"].optional_whole();
    if (entry["growing"]) snake.growing = entry["growing"].whole(0, 1'000'000'000);
  }
  for (const Value& item : turn["food"].optional_list()) {
    const Cell cell = item["at"].cell();
    if (!rules.size.contains(cell)) item["at"].reject("a cell on the board");
    board.add_food(
        {cell, item["value"].whole(), item["growth"] ? item["growth"].whole(1, 1'000'000'000) : 1});
  }
  for (const Cell cell : read_cells_on(turn["hazards"], rules.size)) board.add_hazard(cell);
  return board;
}

template <typename Value>
ReceivedTurn turn_from(const Value& message, const RulesOfMatch& rules_of) {
  std::string match = message["match"].text();
  const Rules* rules = rules_of(match);
  if (rules == nullptr) message["match"].reject("a match that has started");
  ReceivedTurn turn{std::move(match), board_from(message, *rules), message["you"].whole(),
                    message["deadline_ms"].optional_whole()};
  if (std::ranges::count(turn.board.snakes, turn.you, &Snake::player) == 0) {
    message["you"].reject("one of the snakes");
  }
  return turn;
}

}  // namespace

Board read_turn_board(const Field& turn, const Rules& rules) {
  return board_from(turn, rules);
}

ReceivedTurn read_turn(const Field& turn, const RulesOfMatch& rules_of) {
  return turn_from(turn, rules_of);
}

std::optional<ReceivedTurn> read_turn_quickly(std::string_view text, const RulesOfMatch& rules_of) {
  try {
    const QuickJson json(text);
    if (json.root()["type"].text() != "turn") return std::nullopt;
    return turn_from(json.root(), rules_of);
  } catch (const QuickField::Rejected&) {
    return std::nullopt;
  }
}

}  // namespace snakepit
