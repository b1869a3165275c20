#include "snakepit/bots/search/stretch.hpp"

namespace snakepit {

Path stretch(Obstacles obstacles, Cell from, const Path& path, int most) {
  const auto take = [&](Cell cell) { obstacles.set_opening(cell, Obstacles::never); };
  take(from);
  for (const Cell cell : path) take(cell);

  Path settled;
  Path ahead(path.rbegin(), path.rend());
  const auto detour = [&](Direction side) {
    const Cell out = from + side;
    const Cell back = ahead.back() + side;
    const int move = static_cast<int>(settled.size()) + 1;
    if (!obstacles.is_open(out, move) || !obstacles.is_open(back, move + 1)) return false;
    for (const Cell cell : {back, out}) {
      take(cell);
      ahead.push_back(cell);
    }
    return true;
  };
  while (!ahead.empty()) {
    const Direction step = direction_to(from, ahead.back());
    const bool has_time = std::ssize(settled) + std::ssize(ahead) + 2 <= most;
    if (has_time && (detour(turned(step, 1)) || detour(turned(step, 3)))) continue;
    from = settled.emplace_back(ahead.back());
    ahead.pop_back();
  }
  return settled;
}

}  // namespace snakepit
