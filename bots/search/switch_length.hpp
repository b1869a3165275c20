#pragma once

#include "snakepit/protocol/game/geometry.hpp"

// When to stop chasing apples and take to a cycle: section 5 of "Mathematical Approach to an
// Optimal Algorithmic Snake Game Agent".
namespace snakepit {

// How the greedy chase fares on one size of board.
struct ChaseModel {
  // It takes slope × ln(length) + intercept moves to an apple.
  double slope = 0;
  double intercept = 0;
  // Its length at death is normal.
  double mean_death = 0;
  double sd_death = 1;
};

// Fits the model to seeded games of classic. Each size is sampled once in a process.
ChaseModel sample_chase(Size size);

// The first local minimum of the moves in a whole game, plus `risk` moves times the chance of
// having died before the switch. `risk` is for 100 cells, and scales with the square of the area.
double best_switch_length(const ChaseModel& model, int cells, double risk);

}  // namespace snakepit
