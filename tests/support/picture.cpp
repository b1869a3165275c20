#include "support/picture.hpp"

#include <map>
#include <sstream>

#include "snakepit/protocol/text/text.hpp"

namespace snakepit::test {
namespace {

constexpr std::string_view arrows = "^>v<";
const std::map<char, int> food_values{{'*', 1}, {'M', 20}, {'P', 60}};

}  // namespace

Board board_from(std::string_view picture, RulesRequest request) {
  std::vector<std::string> rows;
  std::istringstream words{std::string(picture)};
  for (std::string row; words >> row;) rows.push_back(row);
  request.width = static_cast<int>(rows.front().size());
  request.height = static_cast<int>(rows.size());
  Board board(make_rules(request));
  const auto sign = [&](Cell cell) {
    return board.size().contains(cell) ? rows[cell.y].at(cell.x) : '.';
  };

  for (int number = 0; number < board.size().cells(); ++number) {
    const Cell cell = board.size().cell(number);
    if (food_values.contains(sign(cell))) board.add_food({cell, food_values.at(sign(cell))});
    if (sign(cell) == '%') board.add_food({cell, 1});
    if (sign(cell) == '%' || sign(cell) == '#') board.add_hazard(cell);
    if (sign(cell) != 'H') continue;
    std::vector<Cell> body{cell};
    for (std::size_t i = 0; i < body.size(); ++i) {
      for (const Direction way : all_directions) {
        const Cell behind = body[i] + opposite(way);
        if (sign(behind) == arrows[static_cast<std::size_t>(way)]) body.push_back(behind);
      }
    }
    board.add_snake(static_cast<int>(board.snakes.size()), body,
                    body.size() > 1 ? direction_to(body[1], body[0]) : Direction::down);
  }
  for (Snake& snake : board.snakes) {
    if (!board.food.empty()) snake.moves_left = board.rules.timeout + 1;
  }
  return board;
}

std::string picture_of(const Board& board) {
  CellMap<char> signs(board.size(), '.');
  for (const Cell cell : board.hazards) signs[cell] = '#';
  for (const Food& food : board.food) {
    for (const auto& [sign, value] : food_values) {
      if (value == food.value) signs[food.at] = sign;
    }
  }
  for (const Snake& snake : board.snakes) {
    if (!snake.alive() && board.rules.ruleset->shared_board) continue;
    for (int i = snake.length() - 1; i > 0; --i) {
      const auto way = static_cast<std::size_t>(direction_to(snake.body[i], snake.body[i - 1]));
      signs[snake.body[i]] = distance(snake.body[i], snake.body[i - 1]) == 1 ? arrows[way] : '?';
    }
    signs[snake.head()] = 'H';
  }
  std::string picture;
  for (int y = 0; y < board.size().height; ++y) {
    if (y > 0) picture += ' ';
    for (int x = 0; x < board.size().width; ++x) picture += signs[{x, y}];
  }
  return picture;
}

std::vector<Direction> moves_from(std::string_view letters) {
  std::vector<Direction> moves;
  for (const char letter : letters) {
    moves.push_back(all_directions.at(std::string_view("URDL").find(letter)));
  }
  return moves;
}

bool is_closed_tour(const std::vector<Cell>& cells, Size size) {
  CellMap<int> visits(size, 0, 1);
  for (std::size_t i = 0; i < cells.size(); ++i) {
    if (++visits[cells[i]] > 1 || distance(cells[i], cells[(i + 1) % cells.size()]) != 1)
      return false;
  }
  return true;
}

Rules on_map(std::string_view rows, RulesRequest request) {
  const std::vector<std::string_view> lines = split(rows, ' ');
  request.map = std::vector<std::string>(lines.begin(), lines.end());
  return make_rules(request);
}

Rules rules_for(const std::string& name, Size size) {
  return make_rules({.name = name, .width = size.width, .height = size.height});
}

}  // namespace snakepit::test
