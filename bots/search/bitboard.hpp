#pragma once

#include <array>
#include <bit>
#include <cstdint>

#include "snakepit/protocol/game/geometry.hpp"

namespace snakepit {

// The bits in a row of a Bitboard.
constexpr unsigned row_bits(Size size) {
  return size.width == 63 ? 65 : size.width + 1;
}

// A set of cells, a bit for each. Rows are one bit longer than the board is wide, so that a shift
// cannot carry a cell into the next row.
template <std::size_t words>
class Bitboard {
 public:
  static constexpr bool fits(Size size) {
    return row_bits(size) * size.height <= 64 * words && (words > 2 || row_bits(size) < 64);
  }

  bool has(unsigned bit) const {
    return bit < 64 * words && (words_[bit / 64] >> (bit % 64) & 1U) != 0;
  }
  void add(unsigned bit) { words_[bit / 64] |= std::uint64_t{1} << (bit % 64); }
  void remove(unsigned bit) { words_[bit / 64] &= ~(std::uint64_t{1} << (bit % 64)); }

  bool any() const {
    std::uint64_t all = 0;
    for (const std::uint64_t word : words_) all |= word;
    return all != 0;
  }

  int count() const {
    int total = 0;
    for (const std::uint64_t word : words_) total += std::popcount(word);
    return total;
  }

  std::uint64_t hash() const {
    std::uint64_t mixed = 0;
    for (const std::uint64_t word : words_)
      mixed = std::rotl((mixed ^ word) * 0x9E3779B97F4A7C15, 29);
    return mixed;
  }

  Bitboard operator&(const Bitboard& other) const {
    return made([&](std::size_t i) { return words_[i] & other.words_[i]; });
  }
  Bitboard operator|(const Bitboard& other) const {
    return made([&](std::size_t i) { return words_[i] | other.words_[i]; });
  }
  Bitboard operator-(const Bitboard& other) const {
    return made([&](std::size_t i) { return words_[i] & ~other.words_[i]; });
  }

  // These shift by 1 to 127 bits, but never by 64.
  Bitboard operator<<(unsigned bits) const {
    const std::size_t far = words > 2 ? bits / 64 : 0;
    return made([&](std::size_t i) {
      return word(i - far) << bits % 64 | word(i - far - 1) >> (64 - bits % 64);
    });
  }
  Bitboard operator>>(unsigned bits) const {
    const std::size_t far = words > 2 ? bits / 64 : 0;
    return made([&](std::size_t i) {
      return word(i + far) >> bits % 64 | word(i + far + 1) << (64 - bits % 64);
    });
  }

  // Every cell next to one of these, and some that are off the board.
  Bitboard around(unsigned row) const {
    return *this << 1 | *this >> 1 | *this << row | *this >> row;
  }

 private:
  std::uint64_t word(std::size_t i) const { return i < words ? words_[i] : 0; }

  template <typename Make>
  static Bitboard made(Make make) {
    Bitboard result;
#pragma GCC unroll 4
    for (std::size_t i = 0; i < words; ++i) result.words_[i] = make(i);
    return result;
  }

  std::array<std::uint64_t, words> words_{};
};

}  // namespace snakepit
