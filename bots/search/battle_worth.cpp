#include "snakepit/bots/search/battle_worth.hpp"

#include <cmath>

namespace snakepit {
namespace {

// Room is what a snake runs out of: as a part of the board, and against what a rival has. A hazard
// is room only for a few moves.
constexpr float room_worth = 1500;
constexpr float hazard_cost = 1000;
constexpr float room_lead_worth = 1200;
// For a snake that has no room at all, and less until its body would fit.
constexpr float cramp_cost = 1500;
// The longer snake wins every meeting of heads, and so pushes the other back. The first cells of a
// lead matter most: three are worth half of it.
constexpr float lead_worth = 3000;
constexpr float each_cell_of_lead_worth = 50;
// Food is growth to come. It draws the snake gently, and hard once its reserve would not last.
constexpr float food_lead_worth = 500;
constexpr float near_food_worth = 550;
constexpr int health_reserve = 20;
constexpr float hunger_cost = 60;
constexpr float health_worth = 400;
constexpr float rival_cost = 1500;
// A rival's needs count for less, since it may have ways out that the flood does not see.
constexpr float share_of_their_needs = 0.65F;

// From -1 to 1. `doubt` keeps small amounts from deciding much.
float lead_of(float mine, float theirs, float doubt) {
  return (mine - theirs) / (mine + theirs + doubt);
}

float cramp(float room, int length) {
  return cramp_cost * std::max(0.0F, 1 - room / length);
}

float nourishment(int moves_to_food, float health) {
  return near_food_worth * 2 / (moves_to_food + 2) -
         hunger_cost * std::max(0.0F, moves_to_food + health_reserve - health);
}

}  // namespace

int battle_worth(const BattleModel& model, const Territory& territory) {
  const auto [mine, theirs] = territory.share_out(model);
  const BattleModel::Fighter& me = model.fighter(0);
  int rivals = 0;
  int longest = 0;
  int their_health = 0;
  for (int snake = 1; snake < model.snakes(); ++snake) {
    const BattleModel::Fighter& rival = model.fighter(snake);
    if (!rival.alive) continue;
    ++rivals;
    longest = std::max(longest, rival.length);
    their_health += rival.health;
  }
  const auto vigour = [](float health) {
    return health_worth * std::sqrt(health / battle::full_health);
  };
  const auto room = [&](const Land& land) {
    return (room_worth * land.cells - hazard_cost * land.hazards) / model.cells();
  };
  float worth = room(mine) - cramp(mine.cells, me.length) + vigour(me.health) +
                nourishment(mine.moves_to_food, me.health);
  if (rivals == 0) return static_cast<int>(worth);

  // Against the mean of the rivals, except in length.
  const float each = 1.0F / rivals;
  const auto lead = static_cast<float>(me.length - longest);
  worth -= room(theirs) * each - cramp(theirs.cells * each, longest) + vigour(their_health * each) +
           share_of_their_needs * nourishment(theirs.moves_to_food, their_health * each);
  worth += room_lead_worth * lead_of(mine.cells, theirs.cells * each, 1) +
           food_lead_worth * lead_of(mine.food, theirs.food * each, 2) +
           lead_worth * lead / (std::abs(lead) + 3) + each_cell_of_lead_worth * lead;
  return static_cast<int>(worth - rival_cost * rivals);
}

}  // namespace snakepit
