#pragma once

#include "snakepit/protocol/game/game.hpp"
#include "snakepit/protocol/replay/replay.hpp"
#include "snakepit/server/export/typeface.hpp"

namespace snakepit {

// Draws the pictures of a clip: the boards with their players' names and scores.
class ClipPainter {
 public:
  explicit ClipPainter(const Replay& replay);

  Size size() const { return size_; }
  // At most 255, among which every pixel has a near match.
  std::vector<Colour> palette() const;
  Canvas paint(const Game& game) const;

 private:
  void paint_caption(Canvas& canvas, const Snake& snake, const std::string& score, Cell corner,
                     int width) const;
  void paint_floor(Canvas& canvas, const Board& board, Cell corner) const;
  void paint_snake(Canvas& canvas, const Board& board, const Snake& snake, Cell corner) const;
  Point centre_of(Cell cell, Cell corner) const {
    return {corner.x + (cell.x + 0.5) * cell_, corner.y + (cell.y + 0.5) * cell_};
  }

  Typeface typeface_;
  std::vector<std::string> names_;
  std::vector<Colour> colours_;
  // The players whose boards are shown.
  std::vector<int> shown_;
  int columns_ = 1;
  // In pixels.
  int cell_ = 1;
  Size panel_;
  Size size_;
};

}  // namespace snakepit
