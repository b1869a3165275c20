#pragma once

#include "snakepit/server/referee/live_matches.hpp"
#include "snakepit/server/referee/runner.hpp"
#include "snakepit/server/referee/seating.hpp"

namespace snakepit {

// Plays jobs as live matches in this process.
class LocalRunner final : public Runner {
 public:
  LocalRunner(Runtime runtime, LiveMatches& matches, Seating& seating)
      : runtime_(runtime), matches_(matches), seating_(seating) {}

  void check_room(std::span<const Job> jobs) const override;
  bool is_busy(const Entry& entry) const override { return seating_.is_busy(entry); }
  std::string start(const Job& job, Listener listener) override;
  void abort(const std::string& match) override;

 private:
  Runtime runtime_;
  LiveMatches& matches_;
  Seating& seating_;
};

}  // namespace snakepit
