#include "snakepit/protocol/game/battle.hpp"

#include <limits>

#include "snakepit/protocol/text/input_error.hpp"

namespace snakepit {
namespace battle {
namespace {

// One tick's stages. Snakes are found to be out first and taken off later, so that those who are
// judged together still block one another.
template <std::size_t most_snakes>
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
    if (board_.rules.tails_stay()) each(&Tick::constrict);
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
    snake.moves_left = std::clamp(
        *snake.moves_left - 1 - (harmed ? damage_on(board_, snake.head()) : 0), 0, full_health);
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
    if (!mover.out && board_.is_wall(snake.head())) mover.out = EndReason::wall;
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
    if (!crashed && !board_.is_wall(snake.head())) return;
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
  std::array<Mover, most_snakes> all_{};
  std::size_t count_ = 0;
};

bool add_one_food(Board& board, Dice& dice) {
  const auto cell = board.random_food_cell(dice, [&](Cell place) {
    const auto is_head = [&](Direction way) {
      const Cell beside = neighbour(board.rules, place, way);
      return std::ranges::any_of(board.snakes, [&](const Snake& snake) {
        return snake.alive() && snake.head() == beside;
      });
    };
    return may_get_food(board, place) && std::ranges::none_of(all_directions, is_head);
  });
  if (cell) board.add_food({*cell, 1});
  return cell.has_value();
}

void add_food(Board& board, Dice& dice) {
  if (std::ssize(board.food) >= board.rules.min_food) {
    // One less than it says, as in Battlesnake's own engine.
    if (dice.below(100) < board.rules.food_chance - 1) add_one_food(board, dice);
    return;
  }
  while (std::ssize(board.food) < board.rules.min_food && add_one_food(board, dice)) {
  }
}

void move_on_changing_map(Board& board, std::span<const Direction> moves, Seed seed, Dice& dice) {
  std::array<Trail, max_snakes> trails;
  std::size_t count = 0;
  for (const Snake& snake : board.snakes) {
    const bool tail_leaves = snake.length() < 2 || snake.tail() != snake.body[snake.length() - 2];
    if (snake.alive() && tail_leaves) trails[count++] = {snake.tail(), snake.length()};
  }
  move_snakes(board, moves);
  board.rules.map.built_in->change(board, {seed, dice, std::span(trails).first(count)});
}

void step(Board& board, std::span<const Direction> moves, Seed seed) {
  Dice dice(seed, board.tick);
  const BuiltInMap* map = board.rules.map.built_in;
  map != nullptr && map->change != nullptr ? move_on_changing_map(board, moves, seed, dice)
                                           : move_snakes(board, moves);
  if (has_food_at_all(board.rules)) add_food(board, dice);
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
  // Most battles are small, and clearing the room for a large one would show.
  constexpr std::size_t few = 4;
  board.snakes.size() <= few ? Tick<few>(board, moves).play()
                             : Tick<max_snakes>(board, moves).play();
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
