#include "snakepit/protocol/messages/timing.hpp"

#include "snakepit/protocol/text/input_error.hpp"
#include "snakepit/protocol/text/text.hpp"

namespace snakepit {

std::string_view name_of(Pace pace) {
  return pace == Pace::fixed ? "fixed" : "lockstep";
}

Pace parse_pace(std::string_view name) {
  for (const Pace pace : {Pace::fixed, Pace::lockstep}) {
    if (lowercase(trim(name)) == name_of(pace)) return pace;
  }
  throw InputError("bad_play", unknown_word("pace", name, {"fixed", "lockstep"}));
}

Timing make_timing(Pace pace, std::optional<int> tick_ms) {
  return {pace, std::chrono::milliseconds(tick_ms.value_or(pace == Pace::fixed ? 100 : 500))};
}

}  // namespace snakepit
