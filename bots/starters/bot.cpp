// A first Snakepit bot. CMakeLists.txt, beside it, builds it.
//
// ./bot ws://127.0.0.1:8080/ws   plays one match; with SNAKEPIT_TOKEN set, as an entrant
// ./bot ADDRESS --ladder snek    as an entrant, plays rated matches against others
// snakepit play exec:./bot       plays on stdin and stdout
#include <algorithm>
#include <utility>

#include <snakepit/bots/client/run_bot.hpp>

using namespace snakepit;

// Edit this. It takes the free cell nearest to the food. Write to std::cerr to debug.
Direction choose_move(const Board& board, const Snake& me) {
  const Cell goal = board.food.empty() ? me.tail() : board.food.front().at;
  return std::ranges::min(all_directions, {}, [&](Direction move) {
    const Cell next = me.head() + move;
    return std::pair{!board.is_free(next), distance(next, goal)};
  });
}

int main(int argc, char** argv) {
  return run_bot(argc, argv, choose_move,
                 {.name = "starter", .url = "ws://127.0.0.1:8080/ws", .opponents = {"shortcut"}});
}
