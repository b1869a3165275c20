#include "snakepit/bots/search/battle_model.hpp"

namespace snakepit {

BattleModel::BattleModel(const Board& board, const Snake& me)
    : size_(board.size()),
      edges_join_(board.rules.edges_join()),
      squares_(board.size().cells()),
      tails_stay_(board.rules.tails_stay()),
      trail_damage_(board.rules.map.name() == "snail_mode" ? board.rules.hazard_damage : 0) {
  const auto number_of = [width = board.size().width](Cell cell) {
    return cell.y * width + cell.x;
  };
  for (int number = 0; number < cells(); ++number) {
    const Cell cell = board.size().cell(number);
    Square& square = squares_[number];
    std::ranges::transform(all_directions, square.neighbours.begin(), [&](Direction way) {
      const Cell next = battle::neighbour(board.rules, cell, way);
      return board.is_wall(next) || battle::is_lethal(board, next) ? wall : number_of(next);
    });
    square.food = board.has_food(cell);
    square.damage =
        static_cast<std::int16_t>(std::clamp(board.hazard_depth(cell) * board.rules.hazard_damage,
                                             -battle::full_health, battle::full_health));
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
      trails_[snakes_].push_back(number_of(snake->body[i]));
    }
    fighters_[snakes_++] = {number_of(snake->head()), snake->length(),
                            snake->moves_left.value_or(battle::full_health), true};
  }
}

int BattleModel::heads_apart(int snake, int other) const {
  const Cell from = size_.cell(fighters_[snake].head);
  const Cell to = size_.cell(fighters_[other].head);
  const auto gap = [&](int apart, int side) {
    return edges_join_ ? std::min(apart, side - apart) : apart;
  };
  return gap(std::abs(from.x - to.x), size_.width) + gap(std::abs(from.y - to.y), size_.height);
}

int BattleModel::damage_on(int cell) const {
  const Square& square = squares_[cell];
  if (trail_damage_ == 0) return square.damage;
  const int length = fighters_[square.owner].length;
  const int moves_since_left = now_ - square.entered_at - length;
  return square.damage +
         (moves_since_left >= 0 ? std::max(0, length - moves_since_left) * trail_damage_ : 0);
}

void BattleModel::play(std::span<const int> cells) {
  past_fighters_.insert(past_fighters_.end(), fighters_.begin(), fighters_.begin() + snakes_);
  past_changes_.push_back(changes_.size());
  std::copy_n(fighters_.begin(), snakes_, after_.begin());
  for (int snake = 0; snake < snakes_; ++snake) {
    Fighter& fighter = after_[snake];
    if (!fighter.alive) continue;
    fighter.head = cells[snake];
    fighter.alive = is_open(fighter.head, 1);
    if (!fighter.alive) continue;
    if (has_food(fighter.head) || tails_stay_) {
      fighter.health = battle::full_health;
      ++fighter.length;
    } else {
      fighter.health = std::min(battle::full_health, fighter.health - 1 - damage_on(fighter.head));
      fighter.alive = fighter.health > 0;
    }
  }

  ++now_;
  std::copy_n(after_.begin(), snakes_, fighters_.begin());
  for (int snake = 0; snake < snakes_; ++snake) {
    Fighter& fighter = fighters_[snake];
    trails_[snake].push_back(fighter.head);
    for (int other = 0; other < snakes_ && fighter.alive; ++other) {
      fighter.alive = other == snake || !after_[other].alive ||
                      after_[other].head != fighter.head || after_[other].length < fighter.length;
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
  for (int snake = 0; snake < snakes_; ++snake) trails_[snake].pop_back();
  std::copy(past_fighters_.end() - snakes_, past_fighters_.end(), fighters_.begin());
  past_fighters_.resize(past_fighters_.size() - snakes_);
  for (; changes_.size() > past_changes_.back(); changes_.pop_back()) {
    squares_[changes_.back().first] = changes_.back().second;
  }
  past_changes_.pop_back();
}

}  // namespace snakepit
