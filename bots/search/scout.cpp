#include "snakepit/bots/search/scout.hpp"

namespace snakepit {

std::vector<Cell> body_after_meal(const Snake& snake, const Path& path) {
  const int moves = static_cast<int>(path.size());
  const int length = snake.length() + std::clamp(moves - 1, 0, snake.growing) + 1;
  std::vector<Cell> body(length);
  for (int i = 0; i < length; ++i)
    body[i] = i < moves ? path[moves - 1 - i] : snake.body[i - moves];
  return body;
}

int growing_after_meal(const Board& board, const Snake& snake, const Path& path) {
  return std::max(0, snake.growing - static_cast<int>(path.size()) + 1) +
         board.food.front().growth - 1;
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

bool Scout::can_eat_after(const Board& board, const Snake& snake, const Path& detour) {
  const Cell target = board.food.front().at;
  std::vector<Cell> body = body_after_meal(snake, detour);
  body.resize(snake.length());
  obstacles_.lay(body, Tail::moving);
  obstacles_.allow_for_meal(target);
  const Path rest = finder_.a_star(obstacles_, body.front(), target);
  Path whole = detour;
  whole.insert(whole.end(), rest.begin(), rest.end());
  const bool in_time =
      !rest.empty() && std::ssize(whole) <= snake.moves_left.value_or(Obstacles::never);
  return in_time && can_go_on(body_after_meal(snake, whole));
}

Path Scout::to_tail(std::span<const Cell> body, int growing) {
  obstacles_.lay(body, Tail::frozen);
  // A solid tail needs one free cell before it, and one more in case the snake eats on the way.
  obstacles_.set_opening(body.back(), rules_.solid_tail || body.size() == 2 ? 3 : 1);
  Path path = finder_.a_star(obstacles_, body.front(), body.back());
  if (growing == 0 || path.empty()) return path;
  // A loop through every cell has room enough, since the snake then fills the board.
  const int wanted = std::min(growing + (rules_.solid_tail ? 2 : 1),
                              rules_.open_cells() - static_cast<int>(body.size()) + 1);
  path = stretched(body.front(), path, wanted + 1);
  return std::ssize(path) >= wanted ? path : Path{};
}

bool Scout::leaves_room(std::span<const Cell> body, int percent_of_free_cells, int growing) {
  obstacles_.lay(body, static_cast<int>(body.size()), Tail::moving, growing);
  const int wanted = (rules_.open_cells() - std::ssize(body)) * percent_of_free_cells / 100;
  return finder_.flood(obstacles_, body.front(), 0, wanted + 1) > wanted;
}

Path Scout::around_to_tail(const Board& board, const Snake& snake, bool pack, Dice dice) {
  std::array moves = all_directions;
  dice.shuffle<Direction>(moves);
  const int cells = rules_.open_cells();
  const bool hungry = snake.moves_left && *snake.moves_left < 2 * cells;
  Path longest;
  int most = 0;
  for (const Direction move : moves) {
    if (!is_safe(board, snake, move)) continue;
    const Cell next = snake.head() + move;
    std::vector<Cell> body = body_after_meal(snake, {next});
    if (std::ssize(body) == cells && board.has_food(next)) return {next};
    if (!board.has_food(next) && snake.growing == 0) body.pop_back();
    Path path = to_tail(body, board.has_food(next) ? growing_after_meal(board, snake, {next})
                                                   : std::max(0, snake.growing - 1));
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
