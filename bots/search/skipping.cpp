#include "snakepit/bots/search/skipping.hpp"

namespace snakepit {

Skips::Skips(const Cycle& cycle, Size size) : cycle_(cycle), skips_(size), follower_(cycle) {
  for (int number = 0; number < size.cells(); ++number) {
    const Cell cell = size.cell(number);
    std::ranges::transform(all_directions, skips_[cell].begin(), [&](Direction move) {
      const int jump =
          cycle.place_of(cell + move) != Cycle::outside ? cycle.distance(cell, cell + move) : 1;
      // The way back to the cell before is no skip.
      return Skip{static_cast<std::int16_t>(jump == cycle.length() - 1 ? 0 : jump - 1), move};
    });
    std::ranges::sort(skips_[cell], std::greater{}, &Skip::cells);
  }
}

}  // namespace snakepit
