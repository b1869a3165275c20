#pragma once

#include "snakepit/protocol/game/board.hpp"

// battle: Battlesnake's standard game, with its variants and maps. The last snake alive wins.
namespace snakepit::battle {

inline constexpr int max_snakes = 16;
inline constexpr int full_health = 100;
// The usual values of Rules::hazard_damage and Rules::shrink_every.
inline constexpr int hazard_damage = 14;
inline constexpr int ticks_per_shrink = 25;

// The cell that a move leads to, which may be off the board unless its edges join.
inline Cell neighbour(const Rules& rules, Cell cell, Direction move) {
  return rules.edges_join() ? rules.size.wrapped(cell + move) : cell + move;
}

// What entering the cell costs on top of the usual 1. It is negative where a hazard heals.
inline int damage_on(const Board& board, Cell cell) {
  return board.has_food(cell) ? 0 : board.hazard_depth(cell) * board.rules.hazard_damage;
}

// Whether its hazard puts out even a snake in full health.
inline bool is_lethal(const Board& board, Cell cell) {
  return damage_on(board, cell) >= full_health - 1;
}

inline bool has_food_at_all(const Rules& rules) {
  return !rules.tails_stay() && (rules.map.built_in == nullptr || rules.map.built_in->has_food);
}

// A picture's lethal hazards stand for walls, and so get none.
inline bool may_get_food(const Board& board, Cell cell) {
  return board.is_free(cell) && !board.has_food(cell) &&
         !(board.rules.map.picture && is_lethal(board, cell));
}

void set_up(Board& board, std::span<const int> players, Seed seed);
// A tick, up to where the dice come in.
void move_snakes(Board& board, std::span<const Direction> moves);

}  // namespace snakepit::battle
