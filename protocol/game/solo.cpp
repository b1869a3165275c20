#include "snakepit/protocol/game/solo.hpp"

namespace snakepit::solo {

void grow(Board& board, Snake& snake, Cell next) {
  --snake.growing;
  board.push_head(snake, next);
  if (snake.length() == board.rules.open_cells()) {
    board.end(snake, EndReason::filled);
  } else if (snake.moves_left && --*snake.moves_left == 0) {
    board.end(snake, EndReason::timeout);
  }
}

std::optional<Cell> marked_start(const Board& board, Dice& dice) {
  const Picture* picture = board.rules.map.picture.get();
  if (picture == nullptr || picture->starts.empty()) return std::nullopt;
  return picture->starts[dice.below(static_cast<int>(picture->starts.size()))];
}

}  // namespace snakepit::solo
