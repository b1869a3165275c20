#include "snakepit/bots/search/street_outlook.hpp"

namespace snakepit {
namespace {

// What a move saved on the way to the next apple is worth, against one saved now. A good position
// outlasts that apple, and the more so the larger the board.
double future_weight_on(Size size) {
  constexpr double least = 1.2;
  constexpr double most = 2;
  constexpr double cells_to_add_one = 1000;
  return std::min(most, least + size.cells() / cells_to_add_one);
}

// What two free cells side by side are worth, in moves. Free cells that lie together stay near for
// many apples. On a small board they are near anyway.
double join_worth_on(Size size) {
  constexpr double full_worth = 0.2;
  constexpr double small_board = 10 * 10;
  constexpr double large_board = 30 * 30;
  const double largeness = (size.cells() - small_board) / (large_board - small_board);
  return full_worth * std::clamp(largeness, 0.0, 1.0);
}

// The most moves that a clash is taken to cost.
int longest_detour_on(Size size) {
  constexpr int middling_board = 20 * 20;
  return size.cells() > middling_board ? 4 : 8;
}

}  // namespace

StreetOutlook::StreetOutlook(const OneWay& streets, Size size)
    : streets_(streets),
      size_(size),
      future_weight_(future_weight_on(size)),
      join_worth_(join_worth_on(size)),
      longest_detour_(longest_detour_on(size)),
      arrivals_(size.cells()),
      queue_(size.cells()) {}

// Mostly the mean distance to the free cells, through the streets while the tail moves on.
[[gnu::flatten]] double StreetOutlook::cost(std::span<const int> body, int now) {
  const int length = static_cast<int>(body.size());
  const int free_cells = size_.cells() - length;
  if (free_cells <= 0) return 0;
  tail_time_ = now - length + 1;
  free_ = {.cells_left = streets_.cells() - length};
  std::ranges::fill(arrivals_, Arrival{});
  reached_ = 0;
  reach(body.back(), {.next_move = 1});
  for (int next = 0, move = 1; free_.cells_left > 0 && (next < reached_ || move < length); ++move) {
    for (const int end = reached_; next < end; ++next) step_on_from(queue_[next], move);
    if (move < length) enter_after_waiting(body[move - 1], move);
  }
  // A cell that is walled in stays so for several apples.
  constexpr double wait_weight = 3;
  const double mean_moves = (free_.moves + wait_weight * free_.waits) / free_cells;
  return future_weight_ * (mean_moves - join_worth_ * free_.joins);
}

void StreetOutlook::step_on_from(int cell, int move) {
  const Arrival here = arrivals_[cell];
  for (const int way : OneWay::both_ways) {
    const int next = streets_.exit(cell, way);
    if (next == OneWay::nowhere || arrivals_[next].next_move != 0 ||
        streets_.visited_at(next) >= tail_time_ + move)
      continue;
    const int clear_at = streets_.clash(next, way) - tail_time_ + 1;
    reach(next, {move + 1, std::max(here.clear_at, clear_at), here.waited});
  }
}

// For the cell that the tail leaves on this move, if the flood has been standing beside it.
void StreetOutlook::enter_after_waiting(int cell, int move) {
  if (cell == OneWay::nowhere || arrivals_[cell].next_move != 0) return;
  for (const int way : OneWay::both_ways) {
    const int from = streets_.entry(cell, way);
    if (from == OneWay::nowhere) continue;
    const Arrival there = arrivals_[from];
    if (there.next_move != 0 && there.next_move <= move)
      return reach(cell, {move + 1, 0, there.waited + move - there.next_move});
  }
}

void StreetOutlook::reach(int cell, Arrival arrival) {
  arrivals_[cell] = arrival;
  queue_[reached_++] = cell;
  if (!is_free(cell)) return;
  --free_.cells_left;
  // A way with a clash will in truth wait for it or go round, which seldom takes long.
  const int move = arrival.next_move - 1;
  free_.moves += std::clamp(arrival.clear_at, move, move + longest_detour_) - arrival.waited;
  free_.waits += arrival.waited;
  for (const int way : OneWay::both_ways) {
    const int beside = streets_.exit(cell, way);
    free_.joins += beside != OneWay::nowhere && is_free(beside) ? 1 : 0;
  }
}

}  // namespace snakepit
