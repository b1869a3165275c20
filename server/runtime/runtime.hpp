#pragma once

#include "snakepit/server/runtime/limits.hpp"
#include "snakepit/server/runtime/thread_pool.hpp"

namespace snakepit {

// What everything on the referee's thread runs on. All three outlive it.
struct Runtime {
  Clock& clock;
  ThreadPool& pool;
  const Limits& limits;
};

}  // namespace snakepit
