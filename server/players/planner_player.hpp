#pragma once

#include <functional>
#include <memory>
#include <string>
#include <vector>

#include "snakepit/bots/planners/planner_kind.hpp"
#include "snakepit/server/match/match.hpp"

namespace snakepit {

// Called on a thread of the pool before the first move, because making a planner can take time.
using MakePlanner = std::function<std::unique_ptr<Planner>()>;

// The seat of a built-in planner, which thinks on a thread of the pool.
std::shared_ptr<Player> make_planner_player(std::string name, std::string planner_name,
                                            MakePlanner make_planner);

// Adds a planner to a match whose rules and seed are set. Throws InputError if it does not play
// those rules.
void seat_planner(MatchSetup& setup, const PlannerChoice& choice, std::string name = "");

}  // namespace snakepit
