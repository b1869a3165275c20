#pragma once

#include <memory>
#include <string>

#include "snakepit/server/export/canvas.hpp"

namespace snakepit {

// The page's typeface, which has the letters of languages in Latin script.
class Typeface {
 public:
  explicit Typeface(int pixels);
  ~Typeface();

  // With a question mark for each letter that it lacks. Empty if it lacks half of them.
  std::string legible(const std::string& text) const;
  int width_of(const std::string& text) const;
  // `start` is on the baseline. A text that is wider than `room` loses its middle.
  void write(Canvas& canvas, const std::string& text, Cell start, int room, Colour colour) const;

 private:
  struct Faces;
  std::unique_ptr<Faces> faces_;
};

}  // namespace snakepit
