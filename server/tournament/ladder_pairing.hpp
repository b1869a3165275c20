#pragma once

#include <optional>
#include <set>
#include <span>

#include "snakepit/server/tournament/ladder_ratings.hpp"

// Which handed-in versions play next. Players are given by their places in the list.
namespace snakepit {

// The names of the entrants who are in a match.
using BusyEntrants = std::set<std::string>;

// The current version about which there is most to learn, if there is anything.
std::optional<int> least_known(std::span<const LadderPlayer> players, const BusyEntrants& busy,
                               int most_games);

// A current version that is near `player` in rating, and that it has seldom met.
std::optional<int> best_rival(std::span<const LadderPlayer> players, const LadderPlayer& player,
                              const BusyEntrants& busy, Dice dice);

}  // namespace snakepit
