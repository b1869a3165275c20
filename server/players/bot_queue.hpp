#pragma once

#include <list>
#include <map>
#include <memory>
#include <string>

#include "snakepit/server/runtime/clock.hpp"

// One web or remote bot may sit in several matches. Most think about one move at a time, so the
// seats take turns at asking, and none of them is charged for the wait.
namespace snakepit {

class QueuePlace;

class BotQueues {
 public:
  explicit BotQueues(Clock& clock) : clock_(clock) {}

  // For one seat of the bot that `key` names. It asks while fewer than `parallel` others do.
  std::unique_ptr<QueuePlace> place_for(const std::string& key, int parallel);
  bool any_waiting() const;

  struct Queue;

 private:
  Clock& clock_;
  std::map<std::string, std::weak_ptr<Queue>> queues_;
};

class QueuePlace {
 public:
  QueuePlace(std::shared_ptr<BotQueues::Queue> queue, int parallel, Clock& clock);
  QueuePlace(const QueuePlace&) = delete;
  QueuePlace& operator=(const QueuePlace&) = delete;
  ~QueuePlace();

  // Whether the bot may be asked now. If not, `later` is called when it may.
  bool enter(Task later);
  void leave();
  // The bot is late, and so still busy. Others wait for it a little longer, or until answered().
  void leave_late(Duration patience);
  void answered();

 private:
  friend struct BotQueues::Queue;

  std::shared_ptr<BotQueues::Queue> queue_;
  int parallel_;
  Clock& clock_;
  std::unique_ptr<Alarm> patience_;
  // Set while it waits.
  Task later_;
  bool asking_ = false;
  bool overdue_ = false;
};

}  // namespace snakepit
