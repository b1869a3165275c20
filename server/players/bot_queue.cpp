#include "snakepit/server/players/bot_queue.hpp"

#include <algorithm>
#include <utility>

namespace snakepit {

struct BotQueues::Queue : std::enable_shared_from_this<Queue> {
  explicit Queue(Clock& clock) : alarm(clock.make_alarm([this] { admit(); })) {}

  void admit() {
    const auto keep_alive = shared_from_this();
    while (!waiting.empty() && asking < waiting.front()->parallel_) {
      QueuePlace& place = *waiting.front();
      waiting.pop_front();
      place.asking_ = true;
      ++asking;
      std::exchange(place.later_, nullptr)();
    }
  }

  std::unique_ptr<Alarm> alarm;
  std::list<QueuePlace*> waiting;
  // With those whose answer is overdue.
  int asking = 0;
};

std::unique_ptr<QueuePlace> BotQueues::place_for(const std::string& key, int parallel) {
  auto queue = queues_[key].lock();
  if (!queue) {
    std::erase_if(queues_, [](const auto& entry) { return entry.second.expired(); });
    queues_[key] = queue = std::make_shared<Queue>(clock_);
  }
  return std::make_unique<QueuePlace>(std::move(queue), parallel, clock_);
}

bool BotQueues::any_waiting() const {
  return std::ranges::any_of(queues_, [](const auto& entry) {
    const auto queue = entry.second.lock();
    return queue && !queue->waiting.empty();
  });
}

QueuePlace::QueuePlace(std::shared_ptr<BotQueues::Queue> queue, int parallel, Clock& clock)
    : queue_(std::move(queue)),
      parallel_(parallel),
      clock_(clock),
      patience_(clock.make_alarm([this] { answered(); })) {}

QueuePlace::~QueuePlace() {
  answered();
  leave();
}

bool QueuePlace::enter(Task later) {
  if (asking_) return true;
  if (queue_->waiting.empty() && queue_->asking < parallel_) {
    ++queue_->asking;
    return asking_ = true;
  }
  if (!later_) queue_->waiting.push_back(this);
  later_ = std::move(later);
  return false;
}

void QueuePlace::leave() {
  if (std::exchange(later_, nullptr)) queue_->waiting.remove(this);
  if (std::exchange(asking_, false)) --queue_->asking;
  if (!queue_->waiting.empty()) queue_->alarm->set(clock_.now());
}

void QueuePlace::leave_late(Duration patience) {
  if (asking_ && !queue_->waiting.empty()) {
    if (!std::exchange(overdue_, true)) ++queue_->asking;
    patience_->set(clock_.now() + patience);
  }
  leave();
}

void QueuePlace::answered() {
  if (!std::exchange(overdue_, false)) return;
  --queue_->asking;
  queue_->alarm->set(clock_.now());
}

}  // namespace snakepit
