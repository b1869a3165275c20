#include "snakepit/server/statistics/figures.hpp"

#include <fmt/format.h>
#include <nlohmann/json.hpp>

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

}  // namespace snakepit
