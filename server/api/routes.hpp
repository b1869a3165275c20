#pragma once

#include "snakepit/server/api/http.hpp"
#include "snakepit/server/arena/arena.hpp"

namespace snakepit {

// Answers a request, now or later. Call it on the referee's thread.
void route(Arena& arena, HttpRequest request, const Respond& respond);

// The limit on the body of a request, whose body need not have been read.
Limit body_limit_of(const HttpRequest& request);

}  // namespace snakepit
