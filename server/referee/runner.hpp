#pragma once

#include <algorithm>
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

  // A match goes to a worker if this holds for all its seats.
  virtual bool can_send_away(const Entry& /*entry*/) const { return false; }
  // How many jobs it takes to keep every worker busy.
  virtual int jobs_for_workers() const { return 0; }
  // Whether no worker has taken it yet.
  virtual bool is_queued(const std::string& /*match*/) const { return false; }

  bool sends_away(const Job& job) const {
    return std::ranges::all_of(job.seats, [&](const Entry& entry) { return can_send_away(entry); });
  }

 protected:
  // Gives the record to the listener, who calls `announce` in its own time.
  static void deliver(Clock& clock, const Listener& listener, const SharedRecord& record,
                      const Announce& announce) {
    const Announce end = [record, announce, on_end = listener.on_end](Verdict verdict) {
      announce(verdict);
      if (on_end) on_end(*record);
    };
    clock.post([record, end, on_record = listener.on_record] {
      on_record ? on_record(record, end) : end({});
    });
  }
};

// The code of the HostError in the record of a job that the workers could not play.
inline constexpr const char* workers_failed = "workers_failed";

}  // namespace snakepit
