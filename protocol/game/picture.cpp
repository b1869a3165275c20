#include "snakepit/protocol/game/picture.hpp"

#include <utility>

#include <fmt/format.h>

#include "snakepit/protocol/game/rules.hpp"
#include "snakepit/protocol/text/input_error.hpp"
#include "snakepit/protocol/text/text.hpp"

namespace snakepit {
namespace {

InputError mistake_in_map(int row, std::size_t column, std::string_view what) {
  return {"bad_rules", fmt::format("the map, at row {}, column {}, {}", row, column, what)};
}

}  // namespace

Picture::Picture(std::span<const std::string> lines) {
  for (; !lines.empty() && trim(lines.front()).empty(); ++blank_lines_above_)
    lines = lines.subspan(1);
  while (!lines.empty() && trim(lines.back()).empty()) lines = lines.first(lines.size() - 1);
  for (const std::string& line : lines) add_row(line, blank_lines_above_ + size.height + 1);
  if (std::min(size.width, size.height) < min_board_side || size.cells() - std::ssize(walls) < 2) {
    throw InputError("bad_rules", "a map needs at least 2 rows, 2 columns and 2 open cells");
  }
  choose_battle_starts();
}

void Picture::add_row(std::string_view line, int row) {
  const std::string_view signs = trim(line);
  const std::size_t indent = signs.empty() ? 0 : signs.data() - line.data();
  if (size.height == max_board_side)
    throw mistake_in_map(row, 1, fmt::format("has more than {} rows", max_board_side));
  std::string& added = rows.emplace_back();
  for (Cell cell{0, size.height}; cell.x < std::ssize(signs); ++cell.x) {
    const char sign = signs[cell.x] == 's' ? 'S' : signs[cell.x];
    const std::size_t column = indent + cell.x + 1;
    if (cell.x == max_board_side)
      throw mistake_in_map(row, column, fmt::format("has more than {} columns", max_board_side));
    if (sign == '#') {
      walls.push_back(cell);
    } else if (sign == '~' || (sign >= '2' && sign <= '9')) {
      hazards.insert(hazards.end(), sign == '~' ? 1 : sign - '0', cell);
    } else if (sign == 'S' || sign == '*') {
      (sign == 'S' ? starts : food_cells).push_back(cell);
    } else if (sign != '.') {
      throw mistake_in_map(row, column,
                           fmt::format("has {}; the signs are . # S * ~ and 2 to 9",
                                       in_quotes(first_characters(signs.substr(cell.x), 1))));
    }
    added += sign;
  }
  if (added.size() != rows.front().size()) {
    throw mistake_in_map(row, indent + std::min(added.size(), rows.front().size()) + 1,
                         fmt::format("has a row of {} cells, but its first has {}", added.size(),
                                     rows.front().size()));
  }
  size = {static_cast<int>(added.size()), size.height + 1};
}

void Picture::choose_battle_starts() {
  std::array<std::vector<Cell>, 2> by_colour;
  for (int number = 0; number < size.cells(); ++number) {
    const Cell cell = size.cell(number);
    const char sign = rows[cell.y][cell.x];
    if (sign == '.' || sign == '*') by_colour[(cell.x + cell.y) % 2].push_back(cell);
  }
  battle_starts =
      starts.empty() ? by_colour[by_colour[1].size() > by_colour[0].size() ? 1 : 0] : starts;
}

void Picture::check_connected(bool edges_join) const {
  CellMap<char> seen(size, 0, 1);
  for (const Cell wall : walls) seen[wall] = 1;
  std::vector<std::vector<Cell>> parts;
  for (int number = 0; number < size.cells(); ++number) {
    if (std::exchange(seen[size.cell(number)], 1) != 0) continue;
    std::vector<Cell>& part = parts.emplace_back(1, size.cell(number));
    for (std::size_t next = 0; next < part.size(); ++next) {
      for (const Direction way : all_directions) {
        const Cell beside = edges_join ? size.wrapped(part[next] + way) : part[next] + way;
        if (std::exchange(seen[beside], 1) == 0) part.push_back(beside);
      }
    }
  }
  if (parts.size() == 1) return;
  parts.erase(std::ranges::max_element(parts, {}, &std::vector<Cell>::size));
  const Cell lost = parts.front().front();
  throw mistake_in_map(
      blank_lines_above_ + lost.y + 1, lost.x + 1,
      "has an open cell that cannot be reached; open a way to it, or make it a wall");
}

std::vector<std::string> lines_of(std::string_view text) {
  const std::vector<std::string_view> lines = split(text, '\n');
  return {lines.begin(), lines.end()};
}

}  // namespace snakepit
