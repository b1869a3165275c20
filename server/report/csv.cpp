#include "snakepit/server/report/csv.hpp"

#include "snakepit/protocol/text/text.hpp"

namespace snakepit {
namespace {

std::string csv_cell(std::string text) {
  const bool is_number =
      text.find_first_not_of("-.0123456789") == std::string::npos && parse_number<double>(text);
  if (!is_number && trim(text).find_first_of("=+-@") == 0) text.insert(0, "'");
  // Some spreadsheets split at semicolons or tabs.
  if (text.find_first_of(",;\"\t\r\n") == std::string::npos) return text;
  std::string quoted = "\"";
  for (const char letter : text) quoted.append(letter == '"' ? 2 : 1, letter);
  return quoted + '"';
}

}  // namespace

std::string format_csv(const Table& rows) {
  std::string text;
  for (const auto& row : rows) {
    for (const std::string& cell : row)
      text += csv_cell(cell) + (&cell == &row.back() ? "\r\n" : ",");
  }
  return text;
}

}  // namespace snakepit
