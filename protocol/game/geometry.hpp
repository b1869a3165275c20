#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <cstdlib>
#include <optional>
#include <string_view>
#include <vector>

namespace snakepit {

// Clockwise, so that turning is arithmetic.
enum class Direction : std::uint8_t { up, right, down, left };

inline constexpr std::array all_directions{Direction::up, Direction::right, Direction::down,
                                           Direction::left};

constexpr Direction turned(Direction direction, unsigned quarters_clockwise) {
  return static_cast<Direction>((static_cast<unsigned>(direction) + quarters_clockwise) % 4);
}

constexpr Direction opposite(Direction direction) {
  return turned(direction, 2);
}

std::string_view name_of(Direction direction);

// Accepts any letter case.
std::optional<Direction> parse_direction(std::string_view name);

// [0,0] is the top left; y grows downward.
struct Cell {
  int x = 0;
  int y = 0;

  // One comparison instead of two, which shows in the quickest planners.
  constexpr bool operator==(const Cell& other) const {
    return std::bit_cast<std::uint64_t>(*this) == std::bit_cast<std::uint64_t>(other);
  }
};

inline constexpr std::array<Cell, 4> direction_offsets{{{0, -1}, {1, 0}, {0, 1}, {-1, 0}}};

constexpr Cell operator+(Cell cell, Direction direction) {
  const Cell offset = direction_offsets[static_cast<std::size_t>(direction)];
  return {cell.x + offset.x, cell.y + offset.y};
}

inline int distance(Cell from, Cell to) {
  return std::abs(from.x - to.x) + std::abs(from.y - to.y);
}

// `to` must be next to `from`.
constexpr Direction direction_to(Cell from, Cell to) {
  if (to.x != from.x) return to.x > from.x ? Direction::right : Direction::left;
  return to.y > from.y ? Direction::down : Direction::up;
}

struct Size {
  int width = 0;
  int height = 0;

  constexpr int cells() const { return width * height; }
  constexpr Cell cell(int number) const { return {number % width, number / width}; }
  constexpr bool contains(Cell cell) const {
    return cell.x >= 0 && cell.x < width && cell.y >= 0 && cell.y < height;
  }
  // Where a cell just off the board lies, if opposite edges join.
  constexpr Cell wrapped(Cell cell) const {
    return {(cell.x + width) % width, (cell.y + height) % height};
  }
  bool operator==(const Size&) const = default;
};

// Reads "10" or "12x8". Throws InputError.
Size parse_size(std::string_view text);

// A value for each cell, and for a border one cell wide, so that looking at a neighbour needs no
// bounds check.
template <typename Value>
class CellMap {
 public:
  CellMap(Size size, Value inside, Value border)
      : size_(size), stride_(size.width + 2), values_(stride_ * (size.height + 2), border) {
    fill(inside);
  }
  explicit CellMap(Size size, Value everywhere = {}) : CellMap(size, everywhere, everywhere) {}

  Value& operator[](Cell cell) { return values_[index(cell)]; }
  const Value& operator[](Cell cell) const { return values_[index(cell)]; }

  // Leaves the border as it is.
  void fill(Value value) {
    for (int y = 0; y < size_.height; ++y) std::fill_n(&(*this)[{0, y}], size_.width, value);
  }

 private:
  std::ptrdiff_t index(Cell cell) const { return (cell.y + 1L) * stride_ + cell.x + 1; }

  Size size_;
  std::ptrdiff_t stride_;
  std::vector<Value> values_;
};

}  // namespace snakepit
