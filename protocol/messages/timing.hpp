#pragma once

#include <chrono>
#include <cstdint>
#include <optional>
#include <string_view>

namespace snakepit {

enum class Pace : std::uint8_t { fixed, lockstep };

struct Timing {
  Pace pace = Pace::fixed;
  std::chrono::milliseconds tick{100};

  bool operator==(const Timing&) const = default;
};

std::string_view name_of(Pace pace);

// Accepts any letter case. Throws InputError.
Pace parse_pace(std::string_view name);

// Without `tick_ms`, the pace's own default.
Timing make_timing(Pace pace, std::optional<int> tick_ms);

}  // namespace snakepit
