#include "snakepit/server/statistics/sprt.hpp"

#include <array>
#include <cmath>

namespace snakepit {

void Sprt::add(int lead) {
  if (verdict_ != Verdict::undecided) return;
  ++(lead > 0 ? ahead_ : (lead < 0 ? behind_ : level_));
  if (evidence(0, 1) >= 1 / error_rate) {
    verdict_ = Verdict::better;
  } else if (evidence(2 * gain_, -1) >= 1 / error_rate) {
    verdict_ = Verdict::not_better;
  }
}

// What a gambler has made of 1 by betting in each game that the lead is above `mean` (side 1) or
// below it (side -1). If that is false, the chance of ever reaching 20 is 1 in 20 at most.
double Sprt::evidence(double mean, double side) const {
  const auto fortune = [&](double stake) {
    const auto growth = [&](long games, double lead) {
      return static_cast<double>(games) * std::log1p(stake * side * (lead - mean));
    };
    return std::exp(growth(ahead_, 1) + growth(level_, 0) + growth(behind_, -1));
  };
  const double whole_fortune = 1 / (1 + side * mean);
  const double walds_stake = 2 * gain_ / (1 - mean * mean);
  constexpr std::array bolder_shares{0.15, 0.4, 0.8};
  double bolder = 0;
  for (const double share : bolder_shares) {
    bolder += fortune(walds_stake + share * (whole_fortune - walds_stake)) / bolder_shares.size();
  }
  return (2 * fortune(walds_stake) + bolder) / 3;
}

std::string_view Sprt::verdict_name() const {
  constexpr std::array names{"undecided", "better", "not_better"};
  return names[static_cast<std::size_t>(verdict_)];
}

}  // namespace snakepit
