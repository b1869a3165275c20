// Where the snakes and the food of a battle start.
#include "snakepit/protocol/game/battle.hpp"

namespace snakepit::battle {
namespace {

constexpr std::size_t most_fixed_starts = 8;
constexpr int least_side_for_quarters = 11;

bool has_fixed_starts(Size size) {
  return size.width == size.height && size.width >= 7 && size.width % 4 == 3;
}

std::vector<Cell> fixed_starts(int side, Dice& dice) {
  const int far = side - 2;
  const int middle = side / 2;
  std::array<Cell, 4> first{{{1, 1}, {far, 1}, {1, far}, {far, far}}};
  std::array<Cell, 4> second{{{middle, 1}, {1, middle}, {far, middle}, {middle, far}}};
  dice.shuffle<Cell>(first);
  dice.shuffle<Cell>(second);
  if (dice.one_in(2)) std::swap(first, second);
  std::vector<Cell> starts(first.begin(), first.end());
  starts.insert(starts.end(), second.begin(), second.end());
  return starts;
}

// Four in each quarter of the board, which take turns.
std::vector<Cell> starts_by_quarter(Size size, Dice& dice) {
  const auto places = [](int side) { return std::array{side / 2 / 3, side / 2 - side / 2 / 3}; };
  std::vector<Cell> starts(max_snakes);
  const int first = dice.below(4);
  for (int turn = 0; turn < 4; ++turn) {
    const int quarter = (first + turn) % 4;
    std::array order{0, 1, 2, 3};
    dice.shuffle<int>(order);
    for (int round = 0; round < 4; ++round) {
      const Cell cell{places(size.width)[order[round] % 2], places(size.height)[order[round] / 2]};
      starts[4 * round + turn] = {quarter == 1 || quarter == 2 ? size.width - 1 - cell.x : cell.x,
                                  quarter >= 2 ? size.height - 1 - cell.y : cell.y};
    }
  }
  return starts;
}

// All on one colour, so that heads can meet.
std::vector<Cell> random_starts(Size size, Dice& dice) {
  std::vector<Cell> starts;
  for (int number = 0; number < size.cells(); ++number) {
    const Cell cell = size.cell(number);
    if ((cell.x + cell.y) % 2 == 0) starts.push_back(cell);
  }
  dice.shuffle<Cell>(starts);
  return starts;
}

std::vector<Cell> other_starts(const Rules& rules, std::size_t snakes, Dice& dice) {
  if (rules.map.picture) {
    std::vector<Cell> starts = rules.map.picture->battle_starts;
    dice.shuffle<Cell>(starts);
    return starts;
  }
  const bool by_quarter = snakes > most_fixed_starts &&
                          std::min(rules.size.width, rules.size.height) >= least_side_for_quarters;
  return by_quarter ? starts_by_quarter(rules.size, dice) : random_starts(rules.size, dice);
}

// A diagonal neighbour on the side away from the centre, but not a corner.
Cell food_beside(Cell head, int side, Dice& dice) {
  for (;;) {
    const int dx = dice.one_in(2) ? 1 : -1;
    const int dy = dice.one_in(2) ? 1 : -1;
    const Cell cell{head.x + dx, head.y + dy};
    const bool outward = dx * (head.x - side / 2) > 0 || dy * (head.y - side / 2) > 0;
    if (outward && (cell.x % (side - 1) != 0 || cell.y % (side - 1) != 0)) return cell;
  }
}

void add_fixed_food(Board& board, Dice& dice) {
  const int side = board.size().width;
  std::vector<Cell> cells;
  // On 7×7 two neighbours may pick the same cell. Then all pick again.
  while (cells.size() < board.snakes.size()) {
    const Cell cell = food_beside(board.snakes[cells.size()].head(), side, dice);
    std::ranges::count(cells, cell) > 0 ? cells.clear() : cells.push_back(cell);
  }
  cells.push_back({side / 2, side / 2});
  for (const Cell cell : cells) board.add_food({cell, 1});
}

void add_scattered_food(Board& board, Dice& dice) {
  for (std::size_t i = 0; i < board.snakes.size(); ++i) {
    const auto cell =
        board.random_food_cell(dice, [&](Cell place) { return may_get_food(board, place); });
    if (cell) board.add_food({*cell, 1});
  }
}

}  // namespace

void set_up(Board& board, std::span<const int> players, Seed seed) {
  Dice dice(seed, 0);
  const Map& map = board.rules.map;
  const bool fixed =
      !map.picture && players.size() <= most_fixed_starts && has_fixed_starts(board.size());
  const auto starts = fixed ? fixed_starts(board.size().width, dice)
                            : other_starts(board.rules, players.size(), dice);
  for (std::size_t i = 0; i < players.size(); ++i) {
    const std::array body{starts[i], starts[i], starts[i]};
    board.add_snake(players[i], body, Direction::up).moves_left = full_health;
  }
  for (const Cell cell : map.picture ? map.picture->hazards : std::span<const Cell>{})
    board.add_hazard(cell);
  if (has_food_at_all(board.rules))
    fixed ? add_fixed_food(board, dice) : add_scattered_food(board, dice);
  if (map.built_in != nullptr && map.built_in->change != nullptr)
    map.built_in->change(board, {seed, dice, {}});
}

}  // namespace snakepit::battle
