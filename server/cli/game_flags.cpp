#include "snakepit/protocol/text/text.hpp"
#include "snakepit/server/cli/commands.hpp"

namespace snakepit {

Rules GameFlags::rules() const {
  RulesRequest sized = request;
  if (!size.empty()) {
    const Size sides = parse_size(size);
    sized.width = sides.width;
    sized.height = sides.height;
  }
  return make_rules(sized);
}

std::optional<Seed> GameFlags::chosen_seed() const {
  if (seed.empty()) return std::nullopt;
  if (const auto number = parse_number<Seed>(seed)) return number;
  throw InputError("bad_seed",
                   "--seed must be a whole number from 0 to 2^64 - 1, not " + in_quotes(seed));
}

}  // namespace snakepit
