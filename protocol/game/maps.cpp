#include "snakepit/protocol/game/maps.hpp"

#include "snakepit/protocol/game/board.hpp"
#include "snakepit/protocol/text/text.hpp"

namespace snakepit {
namespace {

// Royale: every so often, one side of the safe rectangle turns to hazard.
void shrink_safe_area(Board& board, const MapTick& now) {
  if (board.tick == 0 || board.tick % board.rules.shrink_every != 0) return;
  const Direction side = all_directions[now.dice.below(4)];
  Cell low{max_board_side, max_board_side};
  Cell high{-1, -1};
  for (int number = 0; number < board.size().cells(); ++number) {
    const Cell cell = board.size().cell(number);
    if (board.is_hazard(cell)) continue;
    low = {std::min(low.x, cell.x), std::min(low.y, cell.y)};
    high = {std::max(high.x, cell.x), std::max(high.y, cell.y)};
  }
  for (int y = low.y; y <= high.y; ++y) {
    for (int x = low.x; x <= high.x; ++x) {
      const Cell beyond = Cell{x, y} + side;
      if (beyond.x < low.x || beyond.x > high.x || beyond.y < low.y || beyond.y > high.y) {
        board.add_hazard({x, y});
      }
    }
  }
}

void deepen_sinkhole(Board& board, const MapTick& /*now*/) {
  constexpr int first_tick = 2;
  const int age = board.tick - first_tick;
  const int radius = age / board.rules.shrink_every;
  const int centre = board.size().width / 2;
  constexpr int widest = 6;
  if (age < 0 || age % board.rules.shrink_every != 0 || radius > std::min(centre - 1, widest))
    return;
  for (int y = -radius; y <= radius; ++y) {
    for (int x = -radius; x <= radius; ++x) {
      const bool is_corner = radius > 0 && std::abs(x) == radius && std::abs(y) == radius;
      if (!is_corner) board.add_hazard({centre + x, centre + y});
    }
  }
}

void wind_spiral(Board& board, const MapTick& now) {
  constexpr int ticks_a_cell = 3;
  if (board.tick == 0 || board.tick % ticks_a_cell != 0) return;
  // Dice of its own, which give the same centre on every tick.
  Dice dice(~now.seed, 0);
  const auto inner = [&](int side) {
    return side * 3 / 10 + dice.below(side - 2 * (side * 3 / 10));
  };
  Cell cell{inner(board.size().width), inner(board.size().height)};
  // Its legs go up, right, down and left, and are 1, 1, 2, 2, 3, 3 and so on cells long.
  for (int steps = board.tick / ticks_a_cell - 1, leg = 0; steps > 0; ++leg) {
    const int length = std::min(steps, leg / 2 + 1);
    cell = {cell.x + length * direction_offsets[leg % 4].x,
            cell.y + length * direction_offsets[leg % 4].y};
    steps -= length;
  }
  if (board.size().contains(cell)) board.add_hazard(cell);
}

void dry_up_pools(Board& board, const MapTick& now) {
  constexpr std::array<Cell, 4> first_of_pair{{{3, 3}, {3, 7}, {3, 5}, {5, 3}}};
  const int last = board.size().width - 1;
  if (board.tick == 0) {
    const Cell pool = last == 6 ? Cell{3, 3} : first_of_pair[now.dice.below(4)];
    board.add_hazard(pool);
    if (last != 6) board.add_hazard({last - pool.x, last - pool.y});
  } else if (board.tick > 1 && (board.tick - 1) % board.rules.shrink_every == 0 &&
             !board.hazards.empty()) {
    board.remove_hazard(board.hazards[now.dice.below(static_cast<int>(board.hazards.size()))]);
  }
}

void leave_slime(Board& board, const MapTick& now) {
  board.thin_hazards();
  for (const Trail& trail : now.trails) {
    const auto is_there = [&](const Snake& snake) {
      return snake.alive() && snake.head() == trail.cell;
    };
    if (std::ranges::any_of(board.snakes, is_there)) continue;
    for (int layer = 0; layer < trail.length; ++layer) board.add_hazard(trail.cell);
  }
}

}  // namespace

const std::vector<BuiltInMap>& built_in_maps() {
  static const std::vector<BuiltInMap> table{
      {.name = "standard", .summary = "The open board"},
      {.name = "pillars",
       .summary = "Nine pillars to weave between",
       .picture = ".............. "
                  ".............. "
                  "..##..##..##.. "
                  "..##..##..##.. "
                  ".............. "
                  ".............. "
                  "..##..##..##.. "
                  "..##..##..##.. "
                  ".............. "
                  ".............. "
                  "..##..##..##.. "
                  "..##..##..##.. "
                  ".............. "
                  ".............."},
      {.name = "rooms",
       .summary = "Four rooms, with a door in each wall",
       .picture = "......##...... "
                  "......##...... "
                  ".............. "
                  ".............. "
                  "......##...... "
                  "......##...... "
                  "##..######..## "
                  "##..######..## "
                  "......##...... "
                  "......##...... "
                  ".............. "
                  ".............. "
                  "......##...... "
                  "......##......"},
      {.name = "ring",
       .summary = "A track round an island",
       .picture = "##........## "
                  "##........## "
                  "............ "
                  "............ "
                  "....####.... "
                  "....####.... "
                  "....####.... "
                  "....####.... "
                  "............ "
                  "............ "
                  "##........## "
                  "##........##"},
      {.name = "lanes",
       .summary = "Thin walls and narrow lanes, for planners that search",
       .picture = "S.....#.....S "
                  ".###.....###. "
                  ".#...#.#...#. "
                  "...#.....#... "
                  ".#...#.#...#. "
                  ".###.....###. "
                  "S.....#.....S"},
      {.name = "moat",
       .summary = "All the food is on an island, across a moat",
       .picture = "#...........# "
                  ".S....S....S. "
                  "............. "
                  "...#~~.~~#... "
                  "...~23.32~... "
                  "...~3***3~... "
                  ".S...***...S. "
                  "...~3***3~... "
                  "...~23.32~... "
                  "...#~~.~~#... "
                  "............. "
                  ".S....S....S. "
                  "#...........#"},
      {.name = "empty", .summary = "Never any food", .has_food = false},
      {.name = "royale", .summary = "Hazards close in from the sides", .change = shrink_safe_area},
      {.name = "sinkholes",
       .summary = "A pit in the middle grows wider and deeper",
       .change = deepen_sinkhole,
       .sides = {7, 11, 19}},
      {.name = "hz_spiral", .summary = "A spiral of hazards winds outward", .change = wind_spiral},
      {.name = "healing_pools",
       .summary = "Pools that dry up. They heal if hazard_damage is negative",
       .change = dry_up_pools,
       .sides = {7, 11}},
      {.name = "snail_mode",
       .summary = "Tails leave a trail of hazards, which fades",
       .change = leave_slime},
  };
  return table;
}

const BuiltInMap* find_map(std::string_view name) {
  const auto found = std::ranges::find(built_in_maps(), lowercase(trim(name)), &BuiltInMap::name);
  return found == built_in_maps().end() ? nullptr : &*found;
}

std::vector<std::string> BuiltInMap::rows() const {
  if (picture.empty()) return {};
  const std::vector<std::string_view> all = split(picture, ' ');
  return {all.begin(), all.end()};
}

}  // namespace snakepit
