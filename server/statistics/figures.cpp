#include "snakepit/server/statistics/figures.hpp"

#include <fmt/format.h>
#include <nlohmann/json.hpp>

#include "snakepit/protocol/text/csv.hpp"

namespace snakepit {

std::string mean_text(const Sample& sample) {
  if (sample.count() == 0) return "-";
  const auto margin = sample.margin();
  return fmt::format("{:.1f}{}", sample.mean(), margin ? fmt::format(" ± {:.1f}", *margin) : "");
}

std::string reasons_text(const ReasonCounts& counts) {
  std::string text;
  for (std::size_t i = 0; i < counts.size(); ++i) {
    if (counts[i] == 0) continue;
    text += fmt::format("{}{} {}", text.empty() ? "" : ", ", end_reason_names[i], counts[i]);
  }
  return text;
}

void put_mean(Json& row, const std::string& name, const Sample& sample) {
  const auto margin = sample.margin();
  row["mean_" + name] = sample.count() > 0 ? Json(sample.mean()) : Json();
  row["margin_" + name] = margin ? Json(*margin) : Json();
}

Json reasons_json(const ReasonCounts& counts) {
  Json reasons = Json::object();
  for (std::size_t i = 0; i < counts.size(); ++i) {
    if (counts[i] > 0) reasons[std::string(end_reason_names[i])] = counts[i];
  }
  return reasons;
}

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
