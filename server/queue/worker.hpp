#pragma once

#include "snakepit/server/queue/job_message.hpp"
#include "snakepit/server/queue/job_puller.hpp"
#include "snakepit/server/queue/known_workers.hpp"
#include "snakepit/server/referee/live_matches.hpp"

namespace snakepit {

struct WorkerSettings {
  std::string id;
  std::string name;
  int slots = 0;
};

// Takes jobs whenever it has room, plays them, and sends the results to their arenas.
class Worker {
 public:
  // Throws HostError if this machine has no sandbox.
  Worker(const WorkerSettings& settings, Runtime runtime, Nats& nats, Runner& runner,
         LiveMatches& matches, Builds& builds);

  // Gives back what it is playing, and takes nothing more.
  void close();
  bool is_sending() const;

 private:
  struct Taken;
  using TakenPtr = std::shared_ptr<Taken>;

  void tick();
  void note_any_stall();
  void beat();
  void report();
  void follow_orders(const Packet& orders);
  bool has_room() const;
  void ask_for_more();

  void take(const NatsMessage& delivery);
  void play(const TakenPtr& job, const std::string& text);
  void finish(const TakenPtr& job, const SharedRecord& record);
  void send_result(const TakenPtr& job, std::size_t offset);
  void give_back(const TakenPtr& job, const std::string& cause = "");
  void drop(const TakenPtr& job);
  void rest_after_failure();
  bool holds(const TakenPtr& job) const;
  Json request_about(const Taken& job) const;
  void send_moves(const NatsMessage& request);

  WorkerStatus status_;
  Runtime runtime_;
  Nats& nats_;
  Runner& runner_;
  LiveMatches& matches_;
  JobPuller puller_;
  std::map<std::string, TakenPtr> jobs_;
  std::map<std::string, TimePoint> arenas_heard_;
  std::set<std::string> other_releases_;
  std::unique_ptr<Alarm> alarm_;
  TimePoint last_tick_;
  TimePoint next_beat_;
  TimePoint rests_until_;
  Duration next_rest_;
};

}  // namespace snakepit
