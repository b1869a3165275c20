#pragma once

#include "snakepit/server/arena/join_quota.hpp"
#include "snakepit/server/arena/lobby.hpp"
#include "snakepit/server/arena/matchmaker.hpp"
#include "snakepit/server/queue/queue_runner.hpp"
#include "snakepit/server/referee/local_runner.hpp"
#include "snakepit/server/submissions/submissions.hpp"
#include "snakepit/server/tournament/ladder.hpp"
#include "snakepit/server/tournament/tournaments.hpp"

namespace snakepit {

struct ArenaSettings {
  Limits limits;
  bool no_guests = false;
  bool no_exhibitions = false;
  // Tournament matches at once; 0 for the number of cores.
  int concurrency = 0;
  std::string operator_token;
  bool submissions = false;
  // The ladders that handed-in bots play on. They are checked under the first one's rules.
  std::vector<std::string> ladder_rules{"snek"};
};

// Everything that the referee's thread owns.
struct Arena {
  // `data` is null for a command that stores nothing, and `nats` without --queue.
  Arena(const ArenaSettings& chosen, Clock& clock, ThreadPool& pool, BotConnections connections,
        Store* data, Nats* nats);
  Arena(const Arena&) = delete;
  Arena& operator=(const Arena&) = delete;
  ~Arena() = default;

  // Starts nothing more, and aborts the live matches.
  void close();
  // Disconnects the entrants whose tokens are gone. It also happens by itself every second.
  void expel_revoked(const Task& then = [] {});

  const ArenaSettings settings;
  const Runtime runtime;
  Store* const store;
  Access access;
  LiveMatches matches;
  Sessions sessions;
  Seating seating;
  LocalRunner runner;
  // Null without --queue.
  std::unique_ptr<QueueRunner> queue;
  // For tournaments, the ladder and checks: the queue if there is one.
  Runner& rated_runner;
  Matchmaker matchmaker;
  Lobby lobby;
  Tournaments tournaments;
  Ladder ladder;
  JoinQuota joins;
  // Empty without --submissions.
  std::optional<Submissions> submissions;
  // Replays that the pool is turning into frames.
  int replays_in_work = 0;

 private:
  std::unique_ptr<Alarm> token_check_;
};

}  // namespace snakepit
