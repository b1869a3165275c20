#include "snakepit/bots/search/battle_model.hpp"

namespace snakepit {

BattleModel::BattleModel(const Board& board, const Snake& me)
    : squares_(board.size().cells()), tails_stay_(board.rules.variant == Variant::constrictor) {
  const auto number_of = [size = board.size()](Cell cell) {
    return size.contains(cell) ? cell.y * size.width + cell.x : wall;
  };
  for (int number = 0; number < cells(); ++number) {
    const Cell cell = board.size().cell(number);
    Square& square = squares_[number];
    std::ranges::transform(all_directions, square.neighbours.begin(), [&](Direction way) {
      return number_of(battle::neighbour(board.rules, cell, way));
    });
    square.food = board.has_food(cell);
    square.hazard = board.is_hazard(cell);
  }

  std::vector<const Snake*> living;
  for (const Snake& snake : board.snakes) {
    if (snake.alive()) living.push_back(&snake);
  }
  std::ranges::stable_sort(living, {},
                           [&](const Snake* snake) { return distance(snake->head(), me.head()); });
  for (const Snake* snake : living) {
    for (int i = snake->length() - 1; i >= 0; --i) {
      squares_[number_of(snake->body[i])].entered_at = -i;
      squares_[number_of(snake->body[i])].owner = snakes_;
    }
    fighters_[snakes_++] = {number_of(snake->head()), snake->length(),
                            snake->moves_left.value_or(battle::full_health), true};
  }
}

void BattleModel::play(std::span<const int> cells) {
  pasts_.push_back({fighters_, changes_.size()});
  Fighters after = fighters_;
  for (int snake = 0; snake < snakes_; ++snake) {
    Fighter& fighter = after[snake];
    if (!fighter.alive) continue;
    fighter.head = cells[snake];
    fighter.alive = is_open(fighter.head, 1);
    if (!fighter.alive) continue;
    if (has_food(fighter.head) || tails_stay_) {
      fighter.health = battle::full_health;
      ++fighter.length;
    } else {
      fighter.health -= 1 + (is_hazard(fighter.head) ? battle::hazard_damage : 0);
      fighter.alive = fighter.health > 0;
    }
  }

  ++now_;
  fighters_ = after;
  for (int snake = 0; snake < snakes_; ++snake) {
    Fighter& fighter = fighters_[snake];
    for (int other = 0; other < snakes_ && fighter.alive; ++other) {
      fighter.alive = other == snake || !after[other].alive || after[other].head != fighter.head ||
                      after[other].length < fighter.length;
    }
    if (!fighter.alive) continue;
    Square& square = squares_[fighter.head];
    changes_.emplace_back(fighter.head, square);
    square.entered_at = now_;
    square.owner = snake;
    square.food = false;
  }
}

void BattleModel::take_back() {
  --now_;
  fighters_ = pasts_.back().fighters;
  for (; changes_.size() > pasts_.back().changes; changes_.pop_back()) {
    squares_[changes_.back().first] = changes_.back().second;
  }
  pasts_.pop_back();
}

}  // namespace snakepit
