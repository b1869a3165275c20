#pragma once

#include <map>

#include "snakepit/server/queue/nats.hpp"
#include "snakepit/server/queue/packet.hpp"

namespace snakepit {

// Asks JetStream for jobs, from every queue that a worker can serve.
class JobPuller {
 public:
  // `on_job` says whether there was room for the job.
  JobPuller(Clock& clock, Nats& nats, std::string worker,
            std::function<bool(const NatsMessage&)> on_job)
      : clock_(clock), nats_(nats), worker_(std::move(worker)), on_job_(std::move(on_job)) {}

  // It is asked until no arena has named it for a while.
  void add_queue(const std::string& name);
  // Asks each queue for one job, unless it has been asked. So more than one may come. A queue
  // whose job found no room is next asked alone, or it could lose that race every time.
  void pull();
  // NATS forgets what it was asked when the connection is lost.
  void start_afresh();

 private:
  struct Queue {
    TimePoint named;
    TimePoint asked_until;
    bool passed_over = false;
  };

  void ask(const std::string& queue, const Json& request);

  Clock& clock_;
  Nats& nats_;
  std::string worker_;
  std::function<bool(const NatsMessage&)> on_job_;
  std::map<std::string, Queue> queues_;
  TimePoint head_start_until_;
};

}  // namespace snakepit
