#include "snakepit/server/report/columns.hpp"

#include <fmt/format.h>
#include <nlohmann/json.hpp>

#include "snakepit/protocol/game/snake.hpp"
#include "snakepit/server/report/csv.hpp"

namespace snakepit {

void append_mean_columns(std::vector<std::string>& columns, const char* prefix,
                         std::initializer_list<const char*> names) {
  for (const char* name : names) {
    for (const char* kind : {"mean", "margin"})
      columns.push_back(fmt::format("{}{}_{}", prefix, kind, name));
  }
}

void append_reason_columns(std::vector<std::string>& columns) {
  for (const auto reason : end_reason_names) columns.push_back(fmt::format("reasons/{}", reason));
}

std::string json_rows_as_csv(const Json& rows, const std::vector<std::string>& columns) {
  Table table{columns};
  for (std::string& heading : table.front()) std::ranges::replace(heading, '/', '_');
  for (const Json& row : rows) {
    auto& cells = table.emplace_back();
    for (const std::string& column : columns) {
      const Json::json_pointer place("/" + column);
      const Json absent = column.starts_with("reasons/") ? Json(0) : Json();
      const Json& value = row.contains(place) ? row.at(place) : absent;
      if (value.is_string()) {
        cells.push_back(value.get<std::string>());
      } else {
        cells.push_back(value.is_null() ? "" : dump_json(value));
      }
    }
  }
  return format_csv(table);
}

}  // namespace snakepit
