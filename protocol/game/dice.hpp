#pragma once

#include <cstdint>
#include <span>
#include <utility>

namespace snakepit {

using Seed = std::uint64_t;

// Random numbers that are the same with every compiler: SplitMix64 (Steele, Lea and Flood).
// Replays depend on every bit of this class.
class Dice {
 public:
  // Each stream of a seed is independent. The rules use the tick as the stream.
  constexpr Dice(Seed seed, std::uint64_t stream) : state_(mix(mix(seed) + stream * increment)) {}

  constexpr std::uint64_t next() { return mix(state_ += increment); }

  // From 0 to count - 1. The bias is below count / 2^64.
  constexpr int below(int count) {
    return static_cast<int>(next() % static_cast<std::uint64_t>(count));
  }

  constexpr bool one_in(int count) { return below(count) == 0; }

  template <typename Item>
  constexpr void shuffle(std::span<Item> items) {
    for (int last = static_cast<int>(items.size()) - 1; last > 0; --last) {
      std::swap(items[last], items[below(last + 1)]);
    }
  }

 private:
  static constexpr std::uint64_t increment = 0x9E3779B97F4A7C15;

  static constexpr std::uint64_t mix(std::uint64_t bits) {
    bits = (bits ^ (bits >> 30U)) * 0xBF58476D1CE4E5B9;
    bits = (bits ^ (bits >> 27U)) * 0x94D049BB133111EB;
    return bits ^ (bits >> 31U);
  }

  std::uint64_t state_;
};

// The seed of a planner's own randomness, from a stream that no tick uses. `copy` tells apart
// equal planners in one match.
constexpr Seed planner_seed(Seed match_seed, int copy) {
  return Dice(match_seed, ~static_cast<std::uint64_t>(copy)).next();
}

}  // namespace snakepit
