#include "snakepit/protocol/game/battle.hpp"

#include <limits>

#include "snakepit/protocol/text/input_error.hpp"

namespace snakepit {
namespace battle {
namespace {

constexpr int food_chance_percent = 14;

// One tick's stages. Snakes are found to be out first and taken off later, so that those who are
// judged together still block one another.
class Tick {
 public:
  Tick(Board& board, std::span<const Direction> moves) : board_(board) {
    for (std::size_t i = 0; i < board.snakes.size(); ++i) {
      Snake& snake = board.snakes[i];
      if (snake.alive()) all_[count_++] = {&snake, moves[i], snake.heading, snake.tail()};
    }
  }

  void play() {
    each(&Tick::advance);
    each(&Tick::tire);
    each(&Tick::feed);
    each(&Tick::clear_eaten_food);
    each(&Tick::judge_alone);
    each(&Tick::take_off_if_out);
    each(&Tick::judge_collisions);
    each(&Tick::take_off_if_out);
    if (board_.rules.variant == Variant::constrictor) each(&Tick::constrict);
  }

 private:
  struct Mover {
    Snake* snake = nullptr;
    Direction move = Direction::up;
    Direction old_heading = Direction::up;
    Cell old_tail;
    bool ate = false;
    std::optional<EndReason> out;
  };

  std::span<Mover> movers() { return std::span(all_).first(count_); }

  void each(void (Tick::*stage)(Mover&, Snake&)) {
    for (Mover& mover : movers()) {
      if (mover.snake->alive()) (this->*stage)(mover, *mover.snake);
    }
  }

  void advance(Mover& mover, Snake& snake) {
    board_.slide(snake, neighbour(board_.rules, snake.head(), mover.move));
    snake.heading = mover.move;
    ++snake.moves;
  }

  void tire(Mover& mover, Snake& snake) {
    const bool harmed = board_.is_hazard(snake.head()) && !board_.has_food(snake.head());
    snake.moves_left = std::max(0, *snake.moves_left - 1 - (harmed ? hazard_damage : 0));
    if (harmed && snake.moves_left == 0) mover.out = EndReason::hazard;
  }

  void feed(Mover& mover, Snake& snake) {
    mover.ate = board_.has_food(snake.head());
    if (!mover.ate) return;
    snake.moves_left = full_health;
    ++snake.score;
    ++snake.eaten;
    board_.repeat_tail(snake);
  }

  void clear_eaten_food(Mover& mover, Snake& snake) {
    if (mover.ate) board_.remove_food(snake.head());
  }

  void judge_alone(Mover& mover, Snake& snake) {
    if (!mover.out && snake.moves_left == 0) mover.out = EndReason::timeout;
    if (!mover.out && !board_.size().contains(snake.head())) mover.out = EndReason::wall;
  }

  void judge_collisions(Mover& mover, Snake& snake) {
    int heads = 0;
    bool outmatched = false;
    for (const Mover& other : movers()) {
      if (!other.snake->alive() || other.snake->head() != snake.head()) continue;
      ++heads;
      outmatched = outmatched || (other.snake != &snake && other.snake->length() >= snake.length());
    }
    if (board_.entries_on(snake.head()) > heads) {
      mover.out = EndReason::body;
      for (int i = 1; i < snake.length(); ++i) {
        if (snake.body[i] == snake.head()) mover.out = EndReason::self;
      }
    } else if (outmatched) {
      mover.out = EndReason::head;
    }
  }

  void take_off_if_out(Mover& mover, Snake& snake) {
    if (!mover.out) return;
    board_.end(snake, *mover.out);
    const bool crashed = mover.out == EndReason::self || mover.out == EndReason::body;
    if (!crashed && board_.size().contains(snake.head())) return;
    // A move into a wall or a body neither counts nor scores.
    if (mover.ate) {
      snake.body.pop_tail();
      --snake.score;
      --snake.eaten;
    }
    snake.body.push_tail(mover.old_tail);
    snake.body.pop_head();
    snake.heading = mover.old_heading;
    --snake.moves;
  }

  void constrict(Mover& /*mover*/, Snake& snake) {
    snake.moves_left = full_health;
    if (snake.tail() != snake.body[snake.length() - 2]) board_.repeat_tail(snake);
  }

  Board& board_;
  std::array<Mover, max_snakes> all_{};
  std::size_t count_ = 0;
};

void maybe_add_food(Board& board, Dice& dice) {
  if (!board.food.empty() && dice.below(100) >= food_chance_percent) return;
  const auto cell = board.random_cell(dice, [&](Cell place) {
    const auto is_head = [&](Direction way) {
      const Cell beside = neighbour(board.rules, place, way);
      return std::ranges::any_of(board.snakes, [&](const Snake& snake) {
        return snake.alive() && snake.head() == beside;
      });
    };
    return board.is_free(place) && !board.has_food(place) &&
           std::ranges::none_of(all_directions, is_head);
  });
  if (cell) board.add_food({*cell, 1});
}

void shrink_safe_area(Board& board, Direction side) {
  Cell low{max_board_side, max_board_side};
  Cell high{-1, -1};
  for (int number = 0; number < board.size().cells(); ++number) {
    const Cell cell = board.size().cell(number);
    if (board.is_hazard(cell)) continue;
    low = {std::min(low.x, cell.x), std::min(low.y, cell.y)};
    high = {std::max(high.x, cell.x), std::max(high.y, cell.y)};
  }
  for (int y = low.y; y <= high.y; ++y) {
    for (int x = low.x; x <= high.x; ++x) {
      const Cell beyond = Cell{x, y} + side;
      if (beyond.x < low.x || beyond.x > high.x || beyond.y < low.y || beyond.y > high.y) {
        board.add_hazard({x, y});
      }
    }
  }
}

void step(Board& board, std::span<const Direction> moves, Seed seed) {
  move_snakes(board, moves);
  Dice dice(seed, board.tick);
  if (board.rules.variant == Variant::royale && board.tick % ticks_per_shrink == 0) {
    shrink_safe_area(board, all_directions[dice.below(4)]);
  }
  if (board.rules.variant != Variant::constrictor) maybe_add_food(board, dice);
}

void settle(Rules& rules, const RulesRequest& request) {
  rules.timeout = full_health - 1;
  rules.max_ticks = request.max_ticks.value_or(10'000);
  if (request.timeout.value_or(rules.timeout) != rules.timeout ||
      request.solid_tail.value_or(false)) {
    throw InputError("bad_rules",
                     "timeout and solid_tail are options of snek and classic, not of battle");
  }
}

// A snake that forfeits between two ticks has outlived those that died in the first.
Merit merit(const Snake& snake) {
  if (snake.alive() || snake.ended == EndReason::survived || snake.ended == EndReason::aborted) {
    return {std::numeric_limits<int>::max(), snake.length()};
  }
  return {snake.ended_at_tick, snake.ended == EndReason::forfeit ? 1 : 0};
}

}  // namespace

void move_snakes(Board& board, std::span<const Direction> moves) {
  Tick(board, moves).play();
}

}  // namespace battle

const Ruleset battle_ruleset{.name = "battle",
                             .default_side = 11,
                             .max_players = battle::max_snakes,
                             .shared_board = true,
                             .settle = battle::settle,
                             .set_up = battle::set_up,
                             .step = battle::step,
                             .merit = battle::merit};

}  // namespace snakepit
