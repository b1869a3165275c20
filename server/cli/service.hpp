#pragma once

#include <memory>
#include <string>

#include "snakepit/server/arena/arena.hpp"
#include "snakepit/server/queue/worker.hpp"
#include "snakepit/server/runtime/event_loops.hpp"
#include "snakepit/server/web/web_server.hpp"

namespace snakepit {

struct ServiceSettings {
  ArenaSettings arena;
  WebSettings web;
  std::string data = "snakepit-data";
  // False for a command that needs no database. The folder is still hidden from bots.
  bool uses_data = true;
  NatsSettings queue;
  // Set for a worker, which keeps its built bots in `data`.
  std::optional<WorkerSettings> worker;
  // A file that adds languages, or empty.
  std::string languages;
  // For a stop signal after which a thread will not end.
  int exit_code_if_stuck = 1;
  int network_threads = 1;
  // In each lane; 0 chooses by the number of cores.
  int planner_threads = 0;
};

// An arena with its threads, for any command that plays live matches.
class Service {
 public:
  explicit Service(const ServiceSettings& settings);
  ~Service();

  Arena& arena() { return arena_; }
  Processes& processes() { return processes_; }
  Builds& builds() { return builds_; }
  Nats& nats() { return *nats_; }
  // Starts the web server, and returns its address.
  std::string listen();
  // For a command that serves only while it plays. Unless a port was given it takes any that is
  // free, or the usual one if entrants have to find it.
  std::string listen_for(bool entrants);

  // Returns after shut_down(), which a stop signal also calls.
  void run();
  // Aborts the live matches, tells the clients, and waits briefly for them to hear it.
  void shut_down();
  bool interrupted() const { return interrupted_; }

 private:
  void stop_when_quiet();

  ServiceSettings settings_;
  EventLoops loops_;
  // Null without --queue.
  std::unique_ptr<Nats> nats_;
  std::unique_ptr<ThreadPool> pool_;
  Processes processes_;
  Builds builds_;
  HttpClients http_;
  BotQueues queues_;
  std::unique_ptr<Store> store_;
  Arena arena_;
  std::optional<Worker> worker_;
  std::unique_ptr<WebServer> web_;
  std::unique_ptr<Alarm> stop_alarm_;
  std::optional<TimePoint> stop_by_;
  bool interrupted_ = false;
};

}  // namespace snakepit
