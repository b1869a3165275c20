#pragma once

#include <chrono>

#include "snakepit/protocol/replay/replay.hpp"

namespace snakepit {

// What a replay's built-in planners meant to do over `count` ticks, as
// {"plans":[...],"complete":...}. They think the match through again from its start, which ends
// early when `time` is up. A planner whose play has changed since then has no plans.
// Throws InputError for a planner that this release does not have.
std::string past_plans_json(const Replay& replay, int from, int count,
                            std::chrono::milliseconds time);

}  // namespace snakepit
