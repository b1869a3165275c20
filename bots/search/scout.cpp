#include "snakepit/bots/search/scout.hpp"

namespace snakepit {

std::vector<Cell> body_after_meal(const Snake& snake, const Path& path) {
  const int length = snake.length() + 1;
  const int moves = static_cast<int>(path.size());
  std::vector<Cell> body(length);
  for (int i = 0; i < length; ++i)
    body[i] = i < moves ? path[moves - 1 - i] : snake.body[i - moves];
  return body;
}

Path loop_through(Path to_tail, std::span<const Cell> body) {
  if (!to_tail.empty()) to_tail.insert(to_tail.end(), body.rbegin() + 1, body.rend());
  return to_tail;
}

Path Scout::to_target(const Board& board, const Snake& snake) {
  const auto target = target_of(board);
  if (!target) return {};
  obstacles_.lay(snake, Tail::moving);
  obstacles_.allow_for_meal(*target);
  return finder_.a_star(obstacles_, snake.head(), *target);
}

Path Scout::to_tail(std::span<const Cell> body) {
  obstacles_.lay(body, Tail::frozen);
  // A solid tail needs one free cell before it, and one more in case the snake eats on the way.
  obstacles_.set_opening(body.back(), rules_.solid_tail || body.size() == 2 ? 3 : 1);
  return finder_.a_star(obstacles_, body.front(), body.back());
}

bool Scout::leaves_room(std::span<const Cell> body, int percent_of_free_cells) {
  obstacles_.lay(body, Tail::moving);
  const int wanted = (rules_.size.cells() - std::ssize(body)) * percent_of_free_cells / 100;
  return finder_.flood(obstacles_, body.front(), 0, wanted + 1) > wanted;
}

Path Scout::around_to_tail(const Board& board, const Snake& snake, bool pack, Dice dice) {
  std::array moves = all_directions;
  dice.shuffle<Direction>(moves);
  const int cells = rules_.size.cells();
  const bool hungry = snake.moves_left && *snake.moves_left < 2 * cells;
  Path longest;
  int most = 0;
  for (const Direction move : moves) {
    if (!is_safe(board, snake, move)) continue;
    const Cell next = snake.head() + move;
    std::vector<Cell> body = body_after_meal(snake, {next});
    if (std::ssize(body) == cells && board.has_food(next)) return {next};
    if (!board.has_food(next)) body.pop_back();
    Path path = to_tail(body);
    if (path.empty()) continue;
    if (pack) path = stretched(next, path);
    path.insert(path.begin(), next);
    int worth = static_cast<int>(path.size() + body.size()) - 2;
    if (pack && worth < cells - 1) {
      // Free cells ahead are what lets the snake close holes, so it eats only when it must.
      const auto has_food = [&](Cell cell) { return board.has_food(cell); };
      if (hungry && std::ranges::any_of(path, has_food)) worth += cells;
      if (!hungry && has_food(next)) worth -= cells;
    }
    if (longest.empty() || worth > most) {
      most = worth;
      longest = std::move(path);
    }
  }
  return longest;
}

}  // namespace snakepit
