#pragma once

#include <string>

#include "snakepit/protocol/game/result.hpp"
#include "snakepit/server/match/player.hpp"
#include "snakepit/server/runtime/bot_fault.hpp"

namespace snakepit {

// What went wrong with one seat's bot, told in the same words for every kind of seat.
class Diagnosis {
 public:
  // Only the first is kept, since later ones often follow from it.
  void add_fault(const std::string& fault);
  // Why it forfeits.
  void set_failure(std::string failure) { failure_ = std::move(failure); }
  void add_answer(bool in_time);
  void add_missed_move(int tick, Duration allowed);

  // For the bot's author. Empty if all was well.
  std::string problem(const PlayerResult& result, const Player& player) const;

 private:
  std::string lateness(const Player& player) const;

  std::string fault_;
  std::string failure_;
  int answers_ = 0;
  int late_answers_ = 0;
  int missed_ = 0;
  int missed_since_answer_ = 0;
  int first_missed_tick_ = 0;
  int last_missed_tick_ = 0;
  Duration first_allowed_{0};
};

}  // namespace snakepit
