#include "snakepit/server/cli/table.hpp"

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

std::string format_results(std::vector<PlayerResult> results) {
  std::ranges::stable_sort(results, {}, &PlayerResult::rank);
  Table rows{{"Rank", "Player", "Score", "Length", "Moves", "Late", "End"}};
  for (const PlayerResult& result : results) {
    rows.push_back({std::to_string(result.rank), result.name, std::to_string(result.score),
                    std::to_string(result.length), std::to_string(result.moves),
                    std::to_string(result.late_moves), std::string(name_of(result.reason))});
  }
  return format_table(rows, "rlrrrrl");
}

}  // namespace snakepit
