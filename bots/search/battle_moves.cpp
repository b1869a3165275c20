#include "snakepit/bots/search/battle_moves.hpp"

namespace snakepit {

bool is_deadly(const Board& board, const Snake& snake, Direction move) {
  const Cell next = battle::neighbour(board.rules, snake.head(), move);
  if (board.is_wall(next)) return true;
  const auto is_leaving = [&](const Snake& other) { return other.alive() && other.tail() == next; };
  if (board.entries_on(next) > std::ranges::count_if(board.snakes, is_leaving)) return true;
  const int cost = 1 + battle::damage_on(board, next);
  return !board.has_food(next) && snake.moves_left.value_or(battle::full_health) <= cost;
}

bool is_contested(const Board& board, const Snake& snake, Cell cell) {
  return std::ranges::any_of(board.snakes, [&](const Snake& other) {
    const auto leads_there = [&](Direction way) {
      return battle::neighbour(board.rules, other.head(), way) == cell;
    };
    return other.alive() && other.player != snake.player && other.length() >= snake.length() &&
           std::ranges::any_of(all_directions, leads_there);
  });
}

Surroundings survey(const Board& board, Cell next) {
  CellMap<int> opens_at(board.size(), 0, Obstacles::never);
  const bool tails_stay = board.rules.tails_stay();
  for (const Snake& snake : board.snakes) {
    for (int i = snake.length() - 1; i >= 0 && snake.alive(); --i) {
      opens_at[snake.body[i]] = tails_stay ? Obstacles::never : snake.length() - i;
    }
  }
  for (const Cell wall : board.walls()) opens_at[wall] = Obstacles::never;
  for (const Cell hazard : board.hazards) {
    if (battle::is_lethal(board, hazard)) opens_at[hazard] = Obstacles::never;
  }
  Surroundings found;
  std::vector<std::pair<Cell, int>> reached{{next, 1}};
  opens_at[next] = Obstacles::never;
  for (; found.room < std::ssize(reached); ++found.room) {
    const auto [cell, moves] = reached[found.room];
    if (!found.moves_to_food && (board.has_food(cell) || battle::damage_on(board, cell) < -1))
      found.moves_to_food = moves;
    for (const Direction way : all_directions) {
      const Cell beside = battle::neighbour(board.rules, cell, way);
      if (opens_at[beside] > moves + 1) continue;
      opens_at[beside] = Obstacles::never;
      reached.emplace_back(beside, moves + 1);
    }
  }
  return found;
}

}  // namespace snakepit
