#pragma once

#include <functional>
#include <memory>

#include "snakepit/server/match/match_record.hpp"
#include "snakepit/server/referee/job.hpp"

namespace snakepit {

using SharedRecord = std::shared_ptr<const MatchRecord>;

// Turns jobs into records. Every refereed match is started through one. It lives on the referee's
// thread, and calls no listener from inside one of its own methods.
class Runner {
 public:
  using Announce = std::function<void(Verdict)>;
  using OnRecord = std::function<void(const SharedRecord&, Announce)>;

  // Each of these may be left out.
  struct Listener {
    // Sees to storing the record, and then announces it. Until then the match counts as live.
    OnRecord on_record;
    // After the players have been told.
    std::function<void(const MatchRecord&)> on_end;
    // Told of the CPU time that built-in planners use. If it returns false, the match is aborted.
    std::function<bool(Duration)> on_planner_time;
  };

  virtual ~Runner() = default;

  // Throws InputError unless all of these could start now.
  virtual void check_room(std::span<const Job> jobs) const = 0;
  // Whether the bot is in as many matches as it can follow.
  virtual bool is_busy(const Entry& entry) const = 0;
  // Gives the id of the match. Throws InputError.
  virtual std::string start(const Job& job, Listener listener) = 0;
  // Its record still comes. Does nothing to a match that is over.
  virtual void abort(const std::string& match) = 0;
};

}  // namespace snakepit
