#pragma once

#include <cstdint>
#include <string_view>

namespace snakepit {

// A sequential test of whether a bot beats a baseline, from games that they played on the same
// seeds. A game counts 1 if the bot did better, ½ if as well, and 0 if worse.
//
// It is Wald's test, averaged over several stakes so that a large difference shows early. Whatever
// the share of ties, a bot that averages ½ or less is called better at most 5 times in 100, and one
// that averages ½ + `gain` or more is called not better at most as often.
class Sprt {
 public:
  enum class Verdict : std::uint8_t { undecided, better, not_better };

  static constexpr double error_rate = 0.05;

  // `gain` is above 0 and below ½.
  explicit Sprt(double gain) : gain_(gain) {}

  // `lead` is 1, 0 or -1. Games after the verdict change nothing.
  void add(int lead);

  Verdict verdict() const { return verdict_; }
  std::string_view verdict_name() const;
  double gain() const { return gain_; }
  long ahead() const { return ahead_; }
  long level() const { return level_; }
  long behind() const { return behind_; }

 private:
  double evidence(double mean, double side) const;

  double gain_;
  long ahead_ = 0;
  long level_ = 0;
  long behind_ = 0;
  Verdict verdict_ = Verdict::undecided;
};

}  // namespace snakepit
