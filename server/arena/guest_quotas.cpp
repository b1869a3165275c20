#include "snakepit/server/arena/guest_quotas.hpp"

namespace snakepit {

void GuestQuotas::check_settings(const PlayMessage& play) const {
  check_at_most(limits_, &Limits::guest_max_board, play.rules.size.width, "a guest's \"width\"");
  check_at_most(limits_, &Limits::guest_max_board, play.rules.size.height, "a guest's \"height\"");
  if (play.timing.tick.count() < limits_.guest_min_tick_ms) {
    throw limit_passed(limits_, &Limits::guest_min_tick_ms, "\"tick_ms\" is too short for a guest");
  }
}

void GuestQuotas::check(const std::string& address, const PlayMessage& play, int cells) {
  Usage& usage = usage_of(address);
  check_at_most(limits_, &Limits::guest_matches, usage.matches + 1, "the matches of your address");
  check_at_most(limits_, &Limits::guest_cells, usage.cells + cells,
                "the board cells of your address");
  if (!play.opponents.empty() && usage.planner_seconds.spend(0, clock_.now()) <= 0) {
    throw planner_time_error();
  }
}

void GuestQuotas::match_started(const std::string& address, int cells) {
  Usage& usage = usage_of(address);
  ++usage.matches;
  usage.cells += cells;
}

void GuestQuotas::match_ended(const std::string& address, int cells) {
  Usage& usage = usage_of(address);
  --usage.matches;
  usage.cells -= cells;
}

bool GuestQuotas::spend_planner_time(const std::string& address, Duration cpu_time) {
  const double seconds = std::chrono::duration<double>(cpu_time).count();
  return usage_of(address).planner_seconds.spend(seconds, clock_.now()) >
         -limits_.guest_planner_seconds;
}

InputError GuestQuotas::planner_time_error() const {
  return limit_passed(limits_, &Limits::guest_planner_seconds,
                      "the \"opponents\" of your address have used up their CPU seconds a minute");
}

GuestQuotas::Usage& GuestQuotas::usage_of(const std::string& address) {
  const TimePoint now = clock_.now();
  if (now >= next_sweep_) {
    next_sweep_ = now + std::chrono::minutes(1);
    for (auto entry = usage_.begin(); entry != usage_.end();) {
      const bool unused = entry->second.matches == 0 && entry->second.planner_seconds.is_full(now);
      entry = unused ? usage_.erase(entry) : std::next(entry);
    }
  }
  const double per_minute = limits_.guest_planner_seconds;
  return usage_.try_emplace(address, Usage{{per_minute / 60, per_minute, now}}).first->second;
}

}  // namespace snakepit
