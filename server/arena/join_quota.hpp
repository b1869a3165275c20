#pragma once

#include <string>
#include <unordered_map>

#include "snakepit/server/runtime/allowance.hpp"
#include "snakepit/server/runtime/runtime.hpp"

namespace snakepit {

// How often each address may try to join by invitation.
class JoinQuota {
 public:
  explicit JoinQuota(Runtime runtime) : runtime_(runtime) {}

  // Throws InputError.
  void spend(const std::string& address) {
    const TimePoint now = runtime_.clock.now();
    if (now >= next_sweep_) {
      next_sweep_ = now + std::chrono::minutes(1);
      for (auto entry = tries_.begin(); entry != tries_.end();) {
        entry = entry->second.is_full(now) ? tries_.erase(entry) : std::next(entry);
      }
    }
    const double an_hour = runtime_.limits.max_joins_an_hour;
    Allowance& tries = tries_.try_emplace(address, an_hour / 3600, an_hour, now).first->second;
    if (tries.spend(0, now) < 1) {
      throw too_many(runtime_.limits, &Limits::max_joins_an_hour,
                     "your address has tried to join too often");
    }
    tries.spend(1, now);
  }

 private:
  Runtime runtime_;
  std::unordered_map<std::string, Allowance> tries_;
  TimePoint next_sweep_;
};

}  // namespace snakepit
