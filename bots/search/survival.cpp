#include "snakepit/bots/search/survival.hpp"

namespace snakepit {

Direction roomiest_move(const Board& board, const Snake& snake) {
  const auto can_go = [&](Direction move) { return is_safe(board, snake, move); };
  if (std::ranges::count_if(all_directions, can_go) == 1)
    return *std::ranges::find_if(all_directions, can_go);

  Obstacles obstacles(board.rules);
  obstacles.lay(snake, Tail::moving);
  PathFinder finder(board.size());
  // With this much room the tail is sure to be out of the way in time.
  const int plenty = 2 * std::min(snake.length() + snake.growing, board.size().cells()) + 2;

  Direction best = snake.heading;
  int most_room = 0;
  for (const unsigned quarters : {0U, 1U, 3U, 2U}) {
    const Direction move = turned(snake.heading, quarters);
    if (!is_safe(board, snake, move)) continue;
    const int room = finder.flood(obstacles, snake.head() + move, 1, plenty);
    if (room > most_room) {
      most_room = room;
      best = move;
    }
    if (room >= plenty) break;
  }
  return best;
}

}  // namespace snakepit
