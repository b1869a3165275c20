#pragma once

#include "snakepit/bots/search/deadline.hpp"
#include "snakepit/protocol/game/board.hpp"
#include "snakepit/protocol/game/plan.hpp"

namespace snakepit {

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

  // When the next choices are due. Without it only a planner's own budget limits it, and so its
  // play is the same on any machine.
  void set_deadline(Deadline deadline) { deadline_ = deadline; }

 protected:
  const Deadline& deadline() const { return deadline_; }

 private:
  Deadline deadline_;
};

}  // namespace snakepit
