#pragma once

#include "snakepit/protocol/game/board.hpp"

// battle: Battlesnake's standard game and three of its variants. The last snake alive wins.
namespace snakepit::battle {

inline constexpr int max_snakes = 8;
inline constexpr int full_health = 100;
inline constexpr int hazard_damage = 14;
inline constexpr int ticks_per_shrink = 25;

// The cell that a move leads to, which may be off the board unless its edges join.
inline Cell neighbour(const Rules& rules, Cell cell, Direction move) {
  const Cell next = cell + move;
  if (rules.variant != Variant::wrapped) return next;
  const auto [width, height] = rules.size;
  return {(next.x + width) % width, (next.y + height) % height};
}

void set_up(Board& board, std::span<const int> players, Seed seed);
// A tick, up to where the dice come in.
void move_snakes(Board& board, std::span<const Direction> moves);

}  // namespace snakepit::battle
