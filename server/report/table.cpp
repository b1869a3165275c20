#include "snakepit/server/report/table.hpp"

#include <algorithm>

#include <fmt/format.h>

#include "snakepit/protocol/text/text.hpp"

namespace snakepit {

int display_width(std::string_view text) {
  // fmt pads by display width, so the padding tells it.
  const std::size_t field = 2 * text.size();
  return static_cast<int>(field - (fmt::format("{:{}}", text, field).size() - text.size()));
}

std::string format_table(Table rows, std::string_view alignment) {
  std::vector<int> widths(alignment.size());
  for (auto& row : rows) {
    for (std::size_t column = 0; column < row.size(); ++column) {
      row[column] = printable(row[column]);
      widths[column] = std::max(widths[column], display_width(row[column]));
    }
  }
  std::string text;
  for (const auto& row : rows) {
    for (std::size_t column = 0; column < row.size(); ++column) {
      const std::string padding(widths[column] - display_width(row[column]), ' ');
      text += alignment[column] == 'l' ? row[column] + padding : padding + row[column];
      text += "  ";
    }
    text.erase(text.find_last_not_of(' ') + 1);
    text += '\n';
  }
  return text;
}

}  // namespace snakepit
