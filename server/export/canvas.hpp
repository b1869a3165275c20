#pragma once

#include <cstdint>
#include <vector>

#include "snakepit/protocol/game/geometry.hpp"

namespace snakepit {

// As 0xrrggbb.
using Colour = std::uint32_t;

Colour blend(Colour from, Colour to, double amount);

struct Point {
  double x = 0;
  double y = 0;
};

// Pixels, and the few smooth shapes that a board is made of.
class Canvas {
 public:
  Canvas(Size size, Colour background) : size_(size), pixels_(size.cells(), background) {}

  Size size() const { return size_; }
  const std::vector<Colour>& pixels() const { return pixels_; }

  // A pixel that is off the canvas is passed over.
  void paint(Cell pixel, Colour colour, double cover = 1);
  void fill(Cell corner, Size size, Colour colour, double cover = 1);
  // With round ends, each of its own radius.
  void line(Point from, double from_radius, Point to, double to_radius, Colour colour);
  void disc(Point centre, double radius, Colour colour) {
    line(centre, radius, centre, radius, colour);
  }

 private:
  Size size_;
  std::vector<Colour> pixels_;
};

}  // namespace snakepit
