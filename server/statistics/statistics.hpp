#pragma once

#include <cstdint>
#include <optional>

namespace snakepit {

// Whole numbers, summed exactly, so that the order in which they come makes no difference.
class Sample {
 public:
  void add(std::int64_t value) {
    ++count_;
    sum_ += value;
    squares_ += static_cast<Wide>(value) * value;
  }

  // Each value comes this many times, and so says no more about the mean than one does.
  void set_repeats(std::int64_t repeats) { repeats_ = repeats; }

  std::int64_t count() const { return count_; }
  std::int64_t sum() const { return sum_; }
  // 0 for an empty sample.
  double mean() const;
  double deviation() const;
  // Half of the mean's 95% interval, by Student's t. Empty with fewer than two values.
  std::optional<double> margin() const;

 private:
  __extension__ using Wide = __int128;

  std::int64_t count_ = 0;
  std::int64_t sum_ = 0;
  Wide squares_ = 0;
  std::int64_t repeats_ = 1;
};

struct Interval {
  double low = 0;
  double high = 1;
};

// Wilson's 95% interval for a rate.
Interval rate_interval(double successes, double trials);

}  // namespace snakepit
