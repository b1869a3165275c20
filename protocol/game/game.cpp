#include "snakepit/protocol/game/game.hpp"

#include <numeric>

namespace snakepit {
namespace {

bool has_living_snake(const Board& board) {
  return std::ranges::any_of(board.snakes, &Snake::alive);
}

}  // namespace

Game::Game(const Rules& rules, int players, Seed seed) : players_(players), seed_(seed) {
  check_player_count(rules, players);
  if (rules.ruleset->shared_board) {
    std::vector<int> everybody(players);
    std::iota(everybody.begin(), everybody.end(), 0);
    boards_.emplace_back(rules, everybody, seed);
    return;
  }
  boards_.reserve(players);
  for (int player = 0; player < players; ++player) {
    boards_.emplace_back(rules, std::array{player}, seed);
  }
}

void Game::step(std::span<const Direction> moves) {
  ++tick_;
  for (Board& board : boards_) {
    if (has_living_snake(board)) board.step(moves.first(board.snakes.size()), seed_);
    moves = moves.subspan(board.snakes.size());
  }
}

void Game::retire(int player, EndReason reason) {
  Board& board = boards_[player / snakes_per_board()];
  Snake& snake = board.snakes[player % snakes_per_board()];
  if (snake.alive()) board.end(snake, reason);
}

void Game::conclude() {
  const EndReason reason = over() ? EndReason::survived : EndReason::aborted;
  for (int player = 0; player < players_; ++player) retire(player, reason);
}

bool Game::over() const {
  if (!rules().ruleset->shared_board) return std::ranges::none_of(boards_, has_living_snake);
  return tick_ >= rules().max_ticks ||
         std::ranges::count_if(boards_.front().snakes, &Snake::alive) < std::min(2, players_);
}

std::vector<int> Game::ranks() const {
  std::vector<Merit> sorted(players_);
  for (int player = 0; player < players_; ++player)
    sorted[player] = rules().ruleset->merit(snake_of(player));
  const std::vector<Merit> merits = sorted;
  std::ranges::sort(sorted, std::greater{});
  std::vector<int> all(players_);
  std::ranges::transform(merits, all.begin(), [&](Merit merit) {
    return 1 + static_cast<int>(std::ranges::lower_bound(sorted, merit, std::greater{}) -
                                sorted.begin());
  });
  return all;
}

}  // namespace snakepit
