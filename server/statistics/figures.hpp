#pragma once

#include <array>
#include <string>
#include <vector>

#include "snakepit/protocol/game/snake.hpp"
#include "snakepit/protocol/messages/json.hpp"
#include "snakepit/server/statistics/statistics.hpp"

// How benches and tournaments write their figures.
namespace snakepit {

using ReasonCounts = std::array<long, end_reason_names.size()>;

// "3140.2 ± 22.8"
std::string mean_text(const Sample& sample);
// "timeout 97, self 3"
std::string reasons_text(const ReasonCounts& counts);

// Sets `mean_<name>`, and `margin_<name>` for its 95% interval. Either may be null.
void put_mean(Json& row, const std::string& name, const Sample& sample);
// Only those that occurred.
Json reasons_json(const ReasonCounts& counts);

}  // namespace snakepit
