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

  bool has_letters_of(const std::string& text) const;
  int width_of(const std::string& text) const;
  // `start` is on the baseline. It leaves out what would make it wider than `room`.
  void write(Canvas& canvas, const std::string& text, Cell start, int room, Colour colour) const;

 private:
  struct Faces;
  std::unique_ptr<Faces> faces_;
};

}  // namespace snakepit
