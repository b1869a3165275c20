#include "snakepit/bots/search/map_tour.hpp"

#include <map>
#include <mutex>

#include <fmt/format.h>

#include "snakepit/bots/search/rings.hpp"
#include "snakepit/protocol/text/input_error.hpp"

namespace snakepit {
namespace {

struct TourOrReason {
  std::vector<Cell> tour;
  std::string reason;
};

// What rules out a tour at a glance, if anything does.
std::string plain_obstacle_to_tour(const Picture& picture) {
  CellMap<char> open(picture.size, 1, 0);
  for (const Cell wall : picture.walls) open[wall] = 0;
  std::array<int, 2> by_colour{};
  for (int number = 0; number < picture.size.cells(); ++number) {
    const Cell cell = picture.size.cell(number);
    if (open[cell] == 0) continue;
    ++by_colour[(cell.x + cell.y) % 2];
    if (std::ranges::count_if(all_directions,
                              [&](Direction way) { return open[cell + way] != 0; }) < 2)
      return fmt::format("row {}, column {} is a dead end", cell.y + 1, cell.x + 1);
  }
  if (by_colour[0] == by_colour[1]) return "";
  return fmt::format(
      "coloured as a chessboard it has {} dark open cells and {} light ones, and a cycle needs as "
      "many of each",
      by_colour[0], by_colour[1]);
}

TourOrReason search_for_tour(const Picture& picture) {
  if (std::string reason = plain_obstacle_to_tour(picture); !reason.empty())
    return {{}, std::move(reason)};
  Rings rings(picture, Dice(0, 0));
  if (!rings.cover()) return {{}, "its passages are too narrow"};
  // A try costs a few passes over the board, and a refusal must come quickly.
  constexpr int most_cells_visited = 1'000'000;
  int count = rings.join();
  for (int tries = most_cells_visited / std::max(400, picture.size.cells()); count > 1 && tries > 0;
       --tries)
    count = rings.shake(count);
  if (count > 1)
    return {{}, "the search for one gave up; a map of whole 2x2 blocks always has one"};
  return {rings.tour()};
}

}  // namespace

std::vector<Cell> map_tour(const Picture& picture) {
  constexpr std::size_t most_known = 32;
  static std::mutex mutex;
  static std::map<std::vector<std::string>, TourOrReason> known;
  const std::lock_guard lock(mutex);
  if (!known.contains(picture.rows)) {
    if (known.size() == most_known) known.clear();
    known[picture.rows] = search_for_tour(picture);
  }
  const auto& [tour, reason] = known[picture.rows];
  if (tour.empty()) throw InputError("wrong_rules", reason);
  return tour;
}

std::vector<Cell> random_map_tour(const Picture& picture, Dice dice) {
  Rings rings(picture, dice);
  return rings.cover() && rings.join() == 1 ? rings.tour() : map_tour(picture);
}

}  // namespace snakepit
