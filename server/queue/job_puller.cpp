#include "snakepit/server/queue/job_puller.hpp"

#include <utility>

#include "snakepit/server/queue/subjects.hpp"

namespace snakepit {

void JobPuller::add_queue(const std::string& name) {
  const auto [added, is_new] = queues_.try_emplace(name);
  Queue& queue = added->second;
  queue.named = clock_.now();
  if (!is_new) return;
  nats_.subscribe(worker_subject(worker_, "jobs." + name),
                  [this, &queue](const NatsMessage& message) {
                    head_start_until_ = {};
                    // A message that needs no acknowledgement only says that no job came.
                    if (message.reply_to.empty()) return;
                    queue.asked_until = {};
                    queue.passed_over = !on_job_(message);
                  });
}

void JobPuller::pull() {
  const TimePoint now = clock_.now();
  if (now < head_start_until_) return;
  const std::chrono::nanoseconds patience = heartbeat;
  for (auto& [name, queue] : queues_) {
    if (!std::exchange(queue.passed_over, false)) continue;
    head_start_until_ = now + patience;
    return ask(name, {{"batch", 1}, {"no_wait", true}});
  }
  for (auto& [name, queue] : queues_) {
    if (now < queue.asked_until || now - queue.named >= job_lease) continue;
    queue.asked_until = now + patience;
    ask(name, {{"batch", 1}, {"expires", patience.count()}});
  }
}

void JobPuller::ask(const std::string& queue, const Json& request) {
  nats_.publish(jetstream_subject("CONSUMER.MSG.NEXT", queue), dump_json(request),
                worker_subject(worker_, "jobs." + queue));
}

void JobPuller::start_afresh() {
  for (auto& [name, queue] : queues_) queue.asked_until = {};
}

}  // namespace snakepit
