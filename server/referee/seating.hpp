#pragma once

#include "snakepit/server/code/builds.hpp"
#include "snakepit/server/process/processes.hpp"
#include "snakepit/server/referee/access.hpp"
#include "snakepit/server/referee/job.hpp"
#include "snakepit/server/referee/sessions.hpp"
#include "snakepit/server/runtime/http_client.hpp"

namespace snakepit {

// The ways to bots outside this process.
struct BotConnections {
  Processes& processes;
  Builds& builds;
  HttpClients& http;
  BotQueues& queues;
  // Null for a command that stores nothing.
  const Store* store;
};

// Fills seats with any kind of BOT.
class Seating {
 public:
  Seating(Sessions& sessions, Access& access, BotConnections connections)
      : sessions_(sessions), access_(access), connections_(connections) {}

  // Throws InputError for a remote bot that has no token or a code: bot that is not there, and
  // HostError if there is no sandbox for it.
  void check(const BotSpec& bot) const;
  // Adds the entry to a match whose rules and seed are set. A remote entrant who is away is waited
  // for until `grace` after it was last seen, or after `expected_since` if that is later.
  void seat(MatchSetup& setup, const Entry& entry, TimePoint expected_since, Duration grace);
  // A remote entrant gets no new match while it is in as many as its `parallel`.
  bool is_busy(const Entry& entry) const;

 private:
  Sessions& sessions_;
  Access& access_;
  BotConnections connections_;
};

}  // namespace snakepit
