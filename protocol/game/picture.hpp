#pragma once

#include <span>
#include <string>
#include <vector>

#include "snakepit/protocol/game/geometry.hpp"

namespace snakepit {

// A map that is drawn as text, one sign for each cell. docs/rules.md explains the signs.
struct Picture {
  // Blank lines above and below, and spaces around a row, do not count. Throws InputError, which
  // names the row and the column.
  explicit Picture(std::span<const std::string> lines);

  // Throws InputError if the walls part the open cells.
  void check_connected(bool edges_join) const;

  std::vector<std::string> rows;
  Size size;
  std::vector<Cell> walls;
  // A cell is listed once for each layer.
  std::vector<Cell> hazards;
  std::vector<Cell> starts;
  // Where food appears. If there are none, it may appear anywhere.
  std::vector<Cell> food_cells;
  // Where a battle's snakes may start: `starts`, or else the plain cells of one colour.
  std::vector<Cell> battle_starts;

 private:
  void add_row(std::string_view line, int row);
  void choose_battle_starts();

  int blank_lines_above_ = 0;
};

std::vector<std::string> lines_of(std::string_view text);

}  // namespace snakepit
