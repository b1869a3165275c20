#include "snakepit/server/match/seat_log.hpp"

#include <nlohmann/json.hpp>

namespace snakepit {

void MoveTimes::add(Duration time) {
  if (std::ssize(microseconds) == 2L * least_kept) {
    microseconds.erase(microseconds.begin(), microseconds.begin() + least_kept);
    first_tick += least_kept;
  }
  const auto counted = std::min<Duration>(time, std::chrono::minutes(30));
  microseconds.push_back(static_cast<int>(counted / std::chrono::microseconds(1)));
}

Json as_json(const SeatLog& log) {
  Json output = Json::array();
  for (const auto& [tick, text] : log.output) output.push_back({{"tick", tick}, {"text", text}});
  return {{"player", log.player},
          {"output", std::move(output)},
          {"times_from", log.times.first_tick},
          {"times_us", log.times.microseconds}};
}

}  // namespace snakepit
