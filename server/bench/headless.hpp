#pragma once

#include <span>
#include <vector>

#include "snakepit/bots/planners/planner_kind.hpp"
#include "snakepit/server/bench/tally.hpp"

namespace snakepit {

// Plays one seed with each planner, on this thread and with no deadlines.
std::vector<BenchGame> play_headless(const Rules& rules, std::span<const PlannerChoice> planners,
                                     Seed seed);

}  // namespace snakepit
