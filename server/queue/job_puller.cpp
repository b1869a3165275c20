#include "snakepit/server/queue/job_puller.hpp"

#include <algorithm>

#include "snakepit/server/queue/packet.hpp"
#include "snakepit/server/queue/subjects.hpp"

namespace snakepit {

void JobPuller::add_queue(const std::string& name) {
  const auto [added, is_new] = queues_.try_emplace(name);
  Queue& queue = added->second;
  queue.named = clock_.now();
  if (!is_new) return;
  nats_.subscribe(worker_subject(worker_, "jobs." + name),
                  [this, &queue](const NatsMessage& message) {
                    // A message that needs no acknowledgement only says that no job came.
                    if (message.reply_to.empty()) return;
                    queue.asked_until = {};
                    queue.served = clock_.now();
                    on_job_(message);
                  });
}

void JobPuller::pull() {
  const TimePoint now = clock_.now();
  const std::chrono::nanoseconds patience = heartbeat;
  // The first to be asked is the likeliest to get the last free slot.
  std::multimap<TimePoint, std::string> due;
  for (const auto& [name, queue] : queues_) {
    if (now >= queue.asked_until && now - queue.named < job_lease) due.emplace(queue.served, name);
  }
  for (const auto& [served, name] : due) {
    queues_[name].asked_until = now + patience;
    nats_.publish(jetstream_subject("CONSUMER.MSG.NEXT", name),
                  dump_json({{"batch", 1}, {"expires", patience.count()}}),
                  worker_subject(worker_, "jobs." + name));
  }
}

void JobPuller::start_afresh() {
  for (auto& [name, queue] : queues_) queue.asked_until = {};
}

}  // namespace snakepit
