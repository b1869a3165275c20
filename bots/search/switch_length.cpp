#include "snakepit/bots/search/switch_length.hpp"

#include <cmath>
#include <map>
#include <mutex>
#include <numbers>
#include <utility>

#include "snakepit/bots/search/greedy_chase.hpp"

namespace snakepit {
namespace {

// Sums for a least-squares line, or for a mean and deviation of x alone.
struct Points {
  double count = 0;
  double x = 0;
  double y = 0;
  double xx = 0;
  double xy = 0;

  void add(double at, double value = 0) {
    *this = {count + 1, x + at, y + value, xx + at * at, xy + at * value};
  }
  double variance() const { return xx / count - x * x / (count * count); }
  double slope() const { return variance() > 0 ? (xy - x * y / count) / count / variance() : 0; }
};

ChaseModel fit_chase(Size size) {
  const Rules rules = make_rules({.name = "classic", .width = size.width, .height = size.height});
  // A game costs about the square of the area. This keeps the sample to a second or so.
  const int games = std::clamp(100'000'000 / (size.cells() * size.cells()), 4, 2000);
  GreedyChase chase(rules, &PathFinder::breadth_first);
  Points meals;
  Points deaths;
  for (Seed seed = 0; std::cmp_less(seed, games); ++seed) {
    Board board(rules, std::array{0}, seed);
    const Snake& snake = board.snakes.front();
    for (int last_meal = 0; snake.alive();) {
      const int length = snake.length();
      board.step(std::array{chase.choose(board, snake)}, seed);
      if (snake.length() == length) continue;
      meals.add(std::log(length), snake.moves - std::exchange(last_meal, snake.moves));
    }
    deaths.add(snake.length());
  }
  return {.slope = meals.slope(),
          .intercept = (meals.y - meals.slope() * meals.x) / meals.count,
          .mean_death = deaths.x / deaths.count,
          .sd_death = std::sqrt(std::max(0.25, deaths.variance()))};
}

}  // namespace

ChaseModel sample_chase(Size size) {
  static std::mutex mutex;
  static std::map<std::pair<int, int>, ChaseModel> known;
  const std::pair key{size.width, size.height};
  std::unique_lock lock(mutex);
  if (known.contains(key)) return known.at(key);
  lock.unlock();
  const ChaseModel model = fit_chase(size);
  lock.lock();
  return known[key] = model;
}

double best_switch_length(const ChaseModel& model, int cells, double risk) {
  const double penalty = risk * std::pow(cells / 100.0, 2);
  // How the total changes as the switch comes later.
  const auto derivative = [&](double length) {
    const double z = (length + 0.5 - model.mean_death) / model.sd_death;
    const double dying = std::exp(-z * z / 2) / (model.sd_death * std::sqrt(2 * std::numbers::pi));
    const double chase_moves = model.slope * std::log(length) + model.intercept;
    return penalty * dying + chase_moves - (cells - length) / 2;
  };
  double length = 1;
  for (const double step : {0.1, 0.0001}) {
    while (length + step < cells && derivative(length + step) < 0) length += step;
  }
  return length;
}

}  // namespace snakepit
