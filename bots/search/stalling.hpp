#pragma once

#include <memory>

#include "snakepit/bots/search/budget.hpp"
#include "snakepit/bots/search/path_finder.hpp"

namespace snakepit {

// Finds the way to the target that takes as long as the clock allows, and leaves the snake best
// placed for the next one. Without a target it finds a short way that keeps the snake well placed.
class StallingSearch {
 public:
  virtual ~StallingSearch() = default;

  // Empty only if every move is fatal. The path may stop short of the target; then ask again.
  virtual Path find(const Board& board, const Snake& snake, Budget budget) = 0;
};

std::unique_ptr<StallingSearch> make_stalling_search(const Rules& rules);

// With a very long clock the search first waits, and keeps off the target.
bool has_time_to_wait(const Rules& rules, const Snake& snake);

}  // namespace snakepit
