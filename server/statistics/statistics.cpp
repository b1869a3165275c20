#include "snakepit/server/statistics/statistics.hpp"

#include <algorithm>
#include <cmath>

#include <boost/math/distributions/students_t.hpp>

namespace snakepit {

double Sample::mean() const {
  return count_ == 0 ? 0 : static_cast<double>(sum_) / static_cast<double>(count_);
}

double Sample::deviation() const {
  if (count_ < 2) return 0;
  const auto spread = static_cast<double>(squares_ * count_ - static_cast<Wide>(sum_) * sum_);
  return std::sqrt(spread / static_cast<double>(count_) / static_cast<double>(count_ - 1));
}

std::optional<double> Sample::margin() const {
  if (count_ < 2 * repeats_) return std::nullopt;
  const auto count = static_cast<double>(count_);
  const double freedom = count / static_cast<double>(repeats_) - 1;
  return quantile(boost::math::students_t(freedom), 0.975) * deviation() / std::sqrt(count) *
         std::sqrt((count - 1) / freedom);
}

Interval rate_interval(double successes, double trials) {
  if (trials == 0) return {};
  constexpr double z = 1.959964;
  const double centre = (successes + z * z / 2) / (trials + z * z);
  const double reach =
      z * std::sqrt(successes * (trials - successes) / trials + z * z / 4) / (trials + z * z);
  return {successes == 0 ? 0 : centre - reach, successes == trials ? 1 : centre + reach};
}

}  // namespace snakepit
