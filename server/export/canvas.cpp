#include "snakepit/server/export/canvas.hpp"

#include <cmath>

namespace snakepit {

Colour blend(Colour from, Colour to, double amount) {
  Colour blended = 0;
  for (const unsigned shift : {16U, 8U, 0U}) {
    const double start = from >> shift & 0xFFU;
    blended |= static_cast<Colour>(std::lround(start + ((to >> shift & 0xFFU) - start) * amount))
               << shift;
  }
  return blended;
}

void Canvas::paint(Cell pixel, Colour colour, double cover) {
  if (cover <= 0 || !size_.contains(pixel)) return;
  Colour& painted = pixels_[pixel.y * size_.width + pixel.x];
  painted = cover >= 1 ? colour : blend(painted, colour, cover);
}

void Canvas::fill(Cell corner, Size size, Colour colour, double cover) {
  for (int y = 0; y < size.height; ++y) {
    for (int x = 0; x < size.width; ++x) paint({corner.x + x, corner.y + y}, colour, cover);
  }
}

void Canvas::line(Point from, double from_radius, Point to, double to_radius, Colour colour) {
  const double reach = std::max(from_radius, to_radius) + 1;
  const Point along{to.x - from.x, to.y - from.y};
  const double length_squared = std::max(1e-9, along.x * along.x + along.y * along.y);
  for (int y = static_cast<int>(std::min(from.y, to.y) - reach); y < std::max(from.y, to.y) + reach;
       ++y) {
    for (int x = static_cast<int>(std::min(from.x, to.x) - reach);
         x < std::max(from.x, to.x) + reach; ++x) {
      const Point offset{x + 0.5 - from.x, y + 0.5 - from.y};
      const double share =
          std::clamp((offset.x * along.x + offset.y * along.y) / length_squared, 0.0, 1.0);
      const Point aside{offset.x - share * along.x, offset.y - share * along.y};
      const double radius = from_radius + share * (to_radius - from_radius);
      paint({x, y}, colour, radius + 0.5 - std::sqrt(aside.x * aside.x + aside.y * aside.y));
    }
  }
}

}  // namespace snakepit
