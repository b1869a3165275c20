#pragma once

#include "snakepit/bots/search/territory.hpp"

namespace snakepit {

// How good a position is for snake 0, which must be alive. A thousand is a clear advantage.
int battle_worth(const BattleModel& model, const Territory& territory);

}  // namespace snakepit
