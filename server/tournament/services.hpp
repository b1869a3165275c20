#pragma once

#include "snakepit/server/referee/runner.hpp"
#include "snakepit/server/runtime/runtime.hpp"
#include "snakepit/server/store/store.hpp"

namespace snakepit {

// What tournaments and ladders play and store with.
struct TournamentServices {
  Runtime runtime;
  Runner& runner;
  Store* store;
};

}  // namespace snakepit
