#include "snakepit/bots/search/territory.hpp"

#include <utility>

namespace snakepit {
namespace {

// Room is what a snake runs out of. A hazard is room only for a few moves, and food is growth to
// come.
constexpr int cell_worth = 10;
constexpr int hazard_cell_worth = 3;
constexpr int food_cell_worth = 30;
// The longer snake wins every meeting of heads, and so pushes the other back. More than a few cells
// of lead only keep it from being lost.
constexpr int lead_worth = 150;
constexpr int ample_lead = 4;
constexpr int spare_lead_worth = 40;
// Draws it toward food beyond the search's depth: gently, and hard once its reserve would not last.
constexpr int food_step_cost = 4;
constexpr int health_reserve = 25;
constexpr int hunger_cost = 20;
// A rival less is worth more than any gain in room short of half the board.
constexpr int snake_cost = 500;

}  // namespace

int Territory::worth(const BattleModel& model) {
  claimed_.assign(model.cells(), 0);
  claims_.clear();
  for (int snake = model.snakes() - 1; snake >= 0; --snake) {
    if (!model.fighter(snake).alive) continue;
    // Of two that reach a cell together the longer has it, and a rival if they are equal.
    const auto is_shorter = [&](const Claim& other) {
      return model.fighter(other.snake).length < model.fighter(snake).length;
    };
    claims_.insert(std::ranges::find_if(claims_, is_shorter), {model.fighter(snake).head, snake});
  }
  const int living = static_cast<int>(claims_.size());

  std::array<int, battle::max_snakes> land{};
  constexpr int no_food = 30;
  int to_food = no_food;
  const bool needs_healing = model.fighter(0).health < no_food + health_reserve;
  for (std::size_t next = 0; next < claims_.size(); ++next) {
    const auto [from, snake, moves] = claims_[next];
    for (const int cell : model.neighbours(from)) {
      if (!model.is_open(cell, moves + 1) || std::exchange(claimed_[cell], 1) != 0) continue;
      claims_.push_back({cell, snake, moves + 1});
      land[snake] += model.has_food(cell)
                         ? food_cell_worth
                         : (model.is_hazard(cell) ? hazard_cell_worth : cell_worth);
      if (snake == 0 && (model.has_food(cell) || (needs_healing && model.heals(cell))))
        to_food = std::min(to_food, moves + 1);
    }
  }

  const BattleModel::Fighter& me = model.fighter(0);
  int longest = 0;
  for (int snake = 1; snake < model.snakes(); ++snake) {
    if (model.fighter(snake).alive) longest = std::max(longest, model.fighter(snake).length);
  }
  // Alone, a snake gains nothing by growing.
  const int lead = model.snakes() == 1 ? 0 : me.length - longest;
  const int hunger = std::max(0, to_food + health_reserve - me.health);
  return land[0] - *std::max_element(land.begin() + 1, land.begin() + std::max(2, model.snakes())) +
         lead_worth * std::min(lead, ample_lead) +
         spare_lead_worth * std::max(0, lead - ample_lead) - food_step_cost * to_food -
         hunger_cost * hunger - snake_cost * living;
}

}  // namespace snakepit
