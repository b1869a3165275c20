#pragma once

#include "snakepit/server/arena/arena.hpp"
#include "snakepit/server/web/http.hpp"

namespace snakepit {

// Answers a request, now or later. Call it on the referee's thread.
void route(Arena& arena, const HttpRequest& request, const Respond& respond);

}  // namespace snakepit
