#pragma once

#include "snakepit/server/runtime/limits.hpp"
#include "snakepit/server/runtime/workers.hpp"

namespace snakepit {

// What everything on the referee's thread runs on. All three outlive it.
struct Runtime {
  Clock& clock;
  Workers& workers;
  const Limits& limits;
};

}  // namespace snakepit
