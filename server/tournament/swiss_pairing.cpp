#include "snakepit/server/tournament/swiss_pairing.hpp"

#include <algorithm>
#include <cmath>

#include "snakepit/server/tournament/matching.hpp"

namespace snakepit {
namespace {

// The nodes are the places in the field, and one more for the bye if the field is odd.
class PairingGraph {
 public:
  explicit PairingGraph(const std::vector<SwissPlayer>& field)
      : field_(field), size_(static_cast<int>(field.size())) {
    MatchingCost most_met = 0;
    MatchingCost most_byes = 0;
    for (int place = 0; place < size_; ++place) {
      most_met = std::max<MatchingCost>(most_met, std::ssize(field[place].rivals));
      most_byes = std::max<MatchingCost>(most_byes, field[place].byes);
      if (field[place].byes <= field[due_a_bye_].byes) due_a_bye_ = place;
    }
    const MatchingCost pairs = size_ / 2;
    per_point_gap_ = MatchingCost{size_} * size_ * pairs + 1;
    per_bye_place_ = per_point_gap_ * (pairs * widest_gap * widest_gap + 1);
    per_meeting_ = per_bye_place_ * size_;
    per_bye_ = per_meeting_ * (pairs * most_met + 1);
    per_rematch_ = per_bye_ * (most_byes + 1);
  }

  // Only near places are joined at first, and more while something is left to gain.
  std::vector<int> partners() const {
    for (int width = std::max(8, 4096 / size_);; width *= 4) {
      std::vector<int> found = cheapest_matching(size_ + size_ % 2, edges(width));
      if (width >= size_ || is_flawless(found)) return found;
    }
  }

 private:
  // In half points. It keeps the costs within their type.
  static constexpr long widest_gap = 1 << 14;

  long times_met(int upper, int lower) const {
    return std::ssize(std::ranges::equal_range(field_[upper].rivals, field_[lower].entrant));
  }

  MatchingCost cost_of_pair(int upper, int lower, long met) const {
    const long gap = std::min(
        widest_gap, std::lround(2 * std::abs(field_[upper].points - field_[lower].points)));
    const long places = lower - upper;
    return (met > 0 ? per_rematch_ : 0) + met * per_meeting_ + gap * gap * per_point_gap_ +
           places * places;
  }

  // Joins each place to those below it, until `width` of them are strangers. Neighbours are thus
  // always joined, which makes a perfect matching possible.
  std::vector<MatchingEdge> edges(int width) const {
    std::vector<MatchingEdge> all;
    for (int upper = 0; upper < size_; ++upper) {
      for (int lower = upper + 1, strangers = 0; lower < size_ && strangers < width; ++lower) {
        const long met = times_met(upper, lower);
        if (met == 0) ++strangers;
        all.push_back({upper, lower, cost_of_pair(upper, lower, met)});
      }
      if (size_ % 2 == 0) continue;
      all.push_back(
          {upper, size_, field_[upper].byes * per_bye_ + (size_ - 1 - upper) * per_bye_place_});
    }
    return all;
  }

  bool is_flawless(const std::vector<int>& partners) const {
    for (int place = 0; place < size_; ++place) {
      const int partner = partners[place];
      if (partner == size_ ? place != due_a_bye_ : times_met(place, partner) > 0) return false;
    }
    return true;
  }

  const std::vector<SwissPlayer>& field_;
  int size_;
  int due_a_bye_ = 0;
  MatchingCost per_point_gap_ = 0;
  MatchingCost per_bye_place_ = 0;
  MatchingCost per_meeting_ = 0;
  MatchingCost per_bye_ = 0;
  MatchingCost per_rematch_ = 0;
};

}  // namespace

SwissPairs pair_swiss_round(const std::vector<SwissPlayer>& field) {
  if (field.size() < 2) return {};
  const std::vector<int> partners = PairingGraph(field).partners();
  SwissPairs pairs;
  for (int place = 0; place < std::ssize(field); ++place) {
    if (partners[place] > place && partners[place] < std::ssize(field)) {
      pairs.emplace_back(field[place].entrant, field[partners[place]].entrant);
    }
  }
  return pairs;
}

}  // namespace snakepit
