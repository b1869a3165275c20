#include "snakepit/bots/search/maze.hpp"

namespace snakepit {
namespace {

// The cell of a block that the clockwise walk leaves along the block's given side.
Cell side_start(Cell block, Direction side) {
  constexpr std::array<Cell, 4> corners{{{0, 0}, {1, 0}, {1, 1}, {0, 1}}};
  const Cell corner = corners[static_cast<std::size_t>(side)];
  return {2 * block.x + corner.x, 2 * block.y + corner.y};
}

}  // namespace

std::vector<Cell> maze_tour(Size size, Dice dice) {
  const Size blocks{size.width / 2, size.height / 2};
  CellMap<Direction> onward(size);
  CellMap<char> in_maze(blocks, 0, 1);
  std::vector<std::pair<Cell, Direction>> walls;

  const auto add_block = [&](Cell block) {
    in_maze[block] = 1;
    for (const Direction side : all_directions) {
      const Cell start = side_start(block, side);
      const Cell outside = start + side;
      onward[start] = turned(side, 1);
      walls.emplace_back(block, side);
      if (blocks.contains(block + side) || !size.contains(outside)) continue;
      onward[start] = side;
      onward[outside] = turned(side, 1);
      onward[outside + turned(side, 1)] = opposite(side);
    }
  };
  add_block(blocks.cell(dice.below(blocks.cells())));
  while (!walls.empty()) {
    std::swap(walls[dice.below(static_cast<int>(walls.size()))], walls.back());
    const auto [block, side] = walls.back();
    walls.pop_back();
    if (in_maze[block + side] != 0) continue;
    add_block(block + side);
    onward[side_start(block, side)] = side;
    onward[side_start(block + side, opposite(side))] = opposite(side);
  }

  std::vector<Cell> tour;
  for (Cell cell; tour.empty() || cell != tour.front(); cell = cell + onward[cell]) {
    tour.push_back(cell);
  }
  return tour;
}

}  // namespace snakepit
