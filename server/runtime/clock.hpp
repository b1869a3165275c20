#pragma once

#include <chrono>
#include <functional>
#include <memory>

namespace snakepit {

using Duration = std::chrono::steady_clock::duration;
using TimePoint = std::chrono::steady_clock::time_point;
using Task = std::function<void()>;

// Rings once for each setting. It never rings after it is cancelled, set anew or destroyed.
class Alarm {
 public:
  virtual ~Alarm() = default;

  virtual void set(TimePoint when) = 0;
  virtual void cancel() = 0;
};

// Time, and the one thread that referees. Matches, sessions and tournaments live on that thread,
// and so need no locks.
class Clock {
 public:
  virtual ~Clock() = default;

  virtual TimePoint now() const = 0;
  virtual std::unique_ptr<Alarm> make_alarm(Task ring) = 0;
  // Runs the task later, on the clock's thread. Any thread may call this.
  virtual void post(Task task) = 0;
};

}  // namespace snakepit
