#include "snakepit/server/tournament/swiss_pairing.hpp"

#include <numeric>

#include "snakepit/protocol/game/dice.hpp"
#include "support/checks.hpp"

namespace snakepit::test {
namespace {

using SwissField = std::vector<SwissPlayer>;
// The aims of a pairing, in their order. Less is better.
using PairingFlaws = std::array<long, 6>;

SwissField field_of_strangers(int size) {
  SwissField field(size);
  for (int i = 0; i < size; ++i) field[i].entrant = i;
  return field;
}

void introduce(SwissPlayer& one, SwissPlayer& other) {
  one.rivals.insert(std::ranges::upper_bound(one.rivals, other.entrant), other.entrant);
  other.rivals.insert(std::ranges::upper_bound(other.rivals, one.entrant), one.entrant);
}

// Here and below, an entrant's number is its place.
PairingFlaws flaws_of(const SwissField& field, const SwissPairs& pairs) {
  PairingFlaws flaws{};
  std::vector<int> seats(field.size());
  for (const auto& [upper, lower] : pairs) {
    const long met = std::ranges::count(field[upper].rivals, lower);
    const long gap = std::lround(2 * (field[upper].points - field[lower].points));
    flaws[0] += met > 0 ? 1 : 0;
    flaws[2] += met;
    flaws[4] += gap * gap;
    flaws[5] += (lower - upper) * (lower - upper);
    ++seats[upper];
    ++seats[lower];
  }
  EXPECT_EQ(std::ranges::count(seats, 1), std::ssize(field) / 2 * 2);
  if (const auto resting = std::ranges::find(seats, 0); resting != seats.end()) {
    flaws[1] = field[resting - seats.begin()].byes;
    flaws[3] = seats.end() - resting;
  }
  return flaws;
}

PairingFlaws least_flaws(const SwissField& field, std::vector<int> left, const SwissPairs& pairs) {
  if (left.size() < 2) return flaws_of(field, pairs);
  const int lower = left.back();
  left.pop_back();
  PairingFlaws least = left.size() % 2 == 0 ? least_flaws(field, left, pairs) : PairingFlaws{99};
  for (const int upper : left) {
    std::vector<int> rest = left;
    std::erase(rest, upper);
    SwissPairs more = pairs;
    more.emplace_back(upper, lower);
    least = std::min(least, least_flaws(field, rest, more));
  }
  return least;
}

// Tutte's theorem: strangers can all be paired if this matrix of random numbers is regular.
bool strangers_can_be_paired(const SwissField& field, Dice& dice) {
  constexpr long prime = 2'147'483'647;
  const int size = static_cast<int>(field.size());
  std::vector rows(size, std::vector<long>(size));
  for (int i = 0; i < size; ++i) {
    for (int j = 0; j < i; ++j) {
      if (std::ranges::binary_search(field[i].rivals, j)) continue;
      rows[i][j] = dice.below(prime);
      rows[j][i] = -rows[i][j];
    }
  }
  for (int i = 0; i < size; ++i) {
    const auto pivot =
        std::find_if(rows.begin() + i, rows.end(), [&](const auto& row) { return row[i] != 0; });
    if (pivot == rows.end()) return false;
    std::swap(rows[i], *pivot);
    for (int j = i + 1; j < size; ++j) {
      for (int k = size - 1; k >= i; --k) {
        rows[j][k] = (rows[j][k] * rows[i][i] - rows[i][k] * rows[j][i]) % prime;
      }
    }
  }
  return true;
}

TEST(SwissPairing, IsAsGoodAsTryingEveryPairing) {
  for (int seed = 0; seed < 140; ++seed) {
    Dice dice(seed, 0);
    SwissField field = field_of_strangers(2 + seed % 7);
    std::vector<int> everybody;
    double points = 20;
    for (SwissPlayer& player : field) {
      player.points = points -= dice.below(4) / 2.0;
      player.byes = dice.below(3);
      for (const int other : everybody) {
        for (int met = dice.below(4); met > 1; --met) introduce(player, field[other]);
      }
      everybody.push_back(player.entrant);
    }
    EXPECT_EQ(flaws_of(field, pair_swiss_round(field)), least_flaws(field, everybody, {})) << seed;
  }
}

TEST(SwissPairing, HasARematchOnlyWhenEveryPairingHas) {
  Dice dice(1, 0);
  SwissField field = field_of_strangers(40);
  for (int round = 0; round < 39; ++round) {
    for (SwissPlayer& player : field) player.points = dice.below(round + 1);
    const SwissPairs pairs = pair_swiss_round(field);
    EXPECT_EQ(flaws_of(field, pairs)[0] == 0, strangers_can_be_paired(field, dice)) << round;
    for (const auto& [upper, lower] : pairs) introduce(field[upper], field[lower]);
  }
}

TEST(SwissPairing, LooksFarInALargeFieldWhenItMust) {
  // The last has met everybody but the first, who has many nearer strangers.
  SwissField field = field_of_strangers(140);
  for (int other = 1; other < 139; ++other) introduce(field[other], field[139]);
  EXPECT_EQ(pair_swiss_round(field).front(), std::pair(0, 139));
}

}  // namespace
}  // namespace snakepit::test
