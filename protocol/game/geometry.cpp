#include "snakepit/protocol/game/geometry.hpp"

#include "snakepit/protocol/text/input_error.hpp"
#include "snakepit/protocol/text/text.hpp"

namespace snakepit {

std::string_view name_of(Direction direction) {
  static constexpr std::array<std::string_view, 4> names{"up", "right", "down", "left"};
  return names[static_cast<std::size_t>(direction)];
}

std::optional<Direction> parse_direction(std::string_view name) {
  const std::string lower = lowercase(name);
  for (const Direction direction : all_directions) {
    if (name_of(direction) == lower) return direction;
  }
  return std::nullopt;
}

Size parse_size(std::string_view text) {
  std::string lower = lowercase(text);
  constexpr std::string_view times_sign = "×";
  if (const auto at = lower.find(times_sign); at != std::string::npos) {
    lower.replace(at, times_sign.size(), 1, 'x');
  }
  const auto sides = split(lower, 'x');
  const auto width = parse_number<int>(trim(sides.front()));
  const auto height = parse_number<int>(trim(sides.back()));
  if (sides.size() > 2 || !width || !height) {
    throw InputError("bad_rules", "size must be like 10 or 12x8, not " + in_quotes(text));
  }
  return {*width, *height};
}

}  // namespace snakepit
