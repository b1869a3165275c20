#include "snakepit/protocol/text/text.hpp"
#include "snakepit/server/cli/commands.hpp"
#include "snakepit/server/runtime/map_file.hpp"

namespace snakepit {

Rules GameFlags::rules() const {
  RulesRequest sized = request;
  if (!size.empty()) {
    const Size sides = parse_size(size);
    sized.width = sides.width;
    sized.height = sides.height;
  }
  const auto lines = read_map_file(map);
  lines ? sized.map = *lines : sized.map = map;
  return make_rules(sized);
}

std::optional<Seed> GameFlags::chosen_seed() const {
  if (seed.empty()) return std::nullopt;
  if (const auto number = parse_number<Seed>(seed)) return number;
  throw InputError("bad_seed",
                   "--seed must be a whole number from 0 to 2^64 - 1, not " + in_quotes(seed));
}

}  // namespace snakepit
