#pragma once

#include <cstdint>
#include <functional>
#include <memory>

#include "snakepit/server/runtime/clock.hpp"

namespace snakepit {

// Quick work has threads of its own, so that it never queues behind slow work. Spare work
// runs only on a core that nothing else wants.
enum class Lane : std::uint8_t { quick, slow, spare };

class ThreadPool {
 public:
  using Done = std::function<void(Duration cpu_time)>;

  virtual ~ThreadPool() = default;

  // Runs `work`, which must not throw, on another thread; then `done` on the referee's. Whatever
  // has to be destroyed on the referee's thread belongs in `done`.
  virtual void run(Lane lane, Task work, Done done) = 0;
};

// Destroying the pool drops the work that has not begun.
std::unique_ptr<ThreadPool> make_thread_pool(Clock& referee, int threads_per_lane);

}  // namespace snakepit
