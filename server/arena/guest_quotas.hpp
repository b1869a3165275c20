#pragma once

#include <string>
#include <unordered_map>

#include "snakepit/protocol/messages/client_messages.hpp"
#include "snakepit/server/runtime/allowance.hpp"
#include "snakepit/server/runtime/limits.hpp"

namespace snakepit {

// What the guests at each address may use.
class GuestQuotas {
 public:
  GuestQuotas(const Limits& limits, const Clock& clock) : limits_(limits), clock_(clock) {}

  // Throws InputError if the board or the tick is not for guests.
  void check_settings(const PlayMessage& play) const;
  // Throws InputError if the match is more than this address may have.
  void check(const std::string& address, const PlayMessage& play, int cells);

  void match_started(const std::string& address, int cells);
  void match_ended(const std::string& address, int cells);
  // Returns false once the address is a whole minute's allowance in debt.
  bool spend_planner_time(const std::string& address, Duration cpu_time);

  InputError planner_time_error() const;

 private:
  struct Usage {
    Allowance planner_seconds;
    int matches = 0;
    long long cells = 0;
  };

  Usage& usage_of(const std::string& address);

  const Limits& limits_;
  const Clock& clock_;
  std::unordered_map<std::string, Usage> usage_;
  TimePoint next_sweep_;
};

}  // namespace snakepit
