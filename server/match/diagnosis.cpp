#include "snakepit/server/match/diagnosis.hpp"

#include <fmt/format.h>

namespace snakepit {

void Diagnosis::add_fault(const std::string& fault) {
  if (fault_.empty()) fault_ = fault;
}

void Diagnosis::add_answer(bool in_time) {
  ++answers_;
  if (!in_time) ++late_answers_;
  missed_since_answer_ = 0;
}

void Diagnosis::add_missed_move(int tick, Duration allowed) {
  if (missed_++ == 0) {
    first_missed_tick_ = tick;
    first_allowed_ = allowed;
  }
  last_missed_tick_ = tick;
  ++missed_since_answer_;
}

std::string Diagnosis::problem(const PlayerResult& result, const Player& player) const {
  if (result.reason == EndReason::forfeit && !failure_.empty()) return failure_;
  return fault_.empty() && missed_ > 0 && !player.may_be_a_person() ? lateness(player) : fault_;
}

std::string Diagnosis::lateness(const Player& player) const {
  std::string cause = player.cause_of_silence();
  if (!cause.empty()) return cause;
  const auto allowed_ms = std::chrono::round<std::chrono::milliseconds>(first_allowed_).count();
  constexpr const char* start_setting = "--start-ms, or start_ms in a tournament";
  if (answers_ == 0) {
    return fmt::format(
        "never answered: no reply in time, with {} ms for its first move; it hangs, {}is too slow, "
        "or needs longer to start ({})",
        allowed_ms, player.usual_mistake(), start_setting);
  }
  const bool caught_up = last_missed_tick_ + 1 == missed_ && answers_ > late_answers_;
  if (first_missed_tick_ == 0 && caught_up) {
    return fmt::format(
        "was too slow to start: no reply in time, with {} ms for its first move ({})", allowed_ms,
        start_setting);
  }
  if (late_answers_ == 0 && missed_since_answer_ > 1) {
    return fmt::format("stopped answering at tick {}: no reply in time; it hangs, {}or is too slow",
                       last_missed_tick_ - missed_since_answer_ + 1, player.usual_mistake());
  }
  return fmt::format("was too slow on some moves: no reply in time for {}, first at tick {}{}",
                     missed_ == 1 ? "1 move" : fmt::format("{} moves", missed_), first_missed_tick_,
                     first_missed_tick_ == 0 ? fmt::format(" ({})", start_setting) : "");
}

}  // namespace snakepit
