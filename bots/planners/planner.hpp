#pragma once

#include <string>
#include <vector>

#include "snakepit/protocol/game/board.hpp"

namespace snakepit {

// What a planner means to do, for the viewer.
struct Plan {
  std::vector<Cell> path;
  std::vector<Cell> cycle;
  std::string stage;
};

// Chooses the moves of one snake in one match.
class Planner {
 public:
  Planner() = default;
  Planner(const Planner&) = delete;
  Planner& operator=(const Planner&) = delete;
  virtual ~Planner() = default;

  // Must answer for any position: after a late move the snake is not where it was sent.
  virtual Direction choose(const Board& board, const Snake& me) = 0;

  // Explains the latest choice. Called only when somebody is looking.
  virtual Plan plan() const { return {}; }
};

}  // namespace snakepit
