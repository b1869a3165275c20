#include "snakepit/server/statistics/bradley_terry.hpp"

#include <algorithm>
#include <cmath>

#include <Eigen/IterativeLinearSolvers>
#include <Eigen/SparseCore>

namespace snakepit {
namespace {

using Column = Eigen::VectorXd;
using Sparse = Eigen::SparseMatrix<double, Eigen::RowMajor>;
using Solver = Eigen::ConjugateGradient<Sparse, Eigen::Lower | Eigen::Upper>;

double win_chance(double lead) {
  return 1 / (1 + std::exp(-lead));
}

// What one game tells about a lead, which is also its variance if it cannot be drawn. The floor
// keeps the matrices invertible.
double game_information(double lead) {
  return std::max(1e-9, win_chance(lead) * win_chance(-lead));
}

// Points won less points expected, written so that a large lead loses no digits.
double surprise(double won, double lost, double lead) {
  return won * win_chance(-lead) - lost * win_chance(lead);
}

// Imagined draws keep a perfect record finite. If everybody simply had one with an average player,
// a whole tier's would add up and pull it towards the others. So they are placed by the strengths,
// which are then fitted again.
class StrengthFit {
 public:
  StrengthFit(int players, const std::vector<PairedGames>& pairs)
      : pairs_(pairs),
        strengths_(Column::Zero(players)),
        average_draws_(Column::Ones(players)),
        rival_draws_(pairs.size()) {
    climb();
    for (int pass = 0; pass < 5; ++pass) {
      place_average_draws();
      place_rival_draws();
      climb();
    }
  }

  // With information H and the results' covariance V, a contrast c has the variance c'H⁻¹VH⁻¹c.
  std::vector<Strength> result() const {
    const Sparse information = curvature();
    const Sparse covariance = information - variance_saved_by_draws();
    Solver solver(information);
    solver.setTolerance(1e-5);
    const double mean = strengths_.mean();
    std::vector<Strength> all;
    for (Eigen::Index player = 0; player < strengths_.size(); ++player) {
      Column from_mean = Column::Constant(strengths_.size(), -1 / field());
      from_mean[player] += 1;
      const Column response = solver.solve(from_mean);
      all.push_back({strengths_[player] - mean, response.dot(covariance * response)});
    }
    return all;
  }

 private:
  double field() const { return static_cast<double>(strengths_.size()); }
  double lead_in(const PairedGames& pair) const {
    return strengths_[pair.first] - strengths_[pair.second];
  }
  double information_in(const PairedGames& pair) const {
    return pair.games() * game_information(lead_in(pair));
  }

  template <typename Measure>
  Column sum_by_player(Measure measure) const {
    Column sums = Column::Zero(strengths_.size());
    for (const PairedGames& pair : pairs_) {
      for (const int player : {pair.first, pair.second}) sums[player] += measure(pair);
    }
    return sums;
  }

  // The matrix of a sum of squares: of each strength, and of the lead in each pair.
  template <typename Weight>
  Sparse squares(Column diagonal, Weight weight_of_pair) const {
    std::vector<Eigen::Triplet<double>> cells;
    for (std::size_t i = 0; i < pairs_.size(); ++i) {
      const double weight = weight_of_pair(i);
      cells.emplace_back(pairs_[i].first, pairs_[i].second, -weight);
      cells.emplace_back(pairs_[i].second, pairs_[i].first, -weight);
      for (const int player : {pairs_[i].first, pairs_[i].second}) diagonal[player] += weight;
    }
    for (int i = 0; i < diagonal.size(); ++i) cells.emplace_back(i, i, diagonal[i]);
    Sparse matrix(diagonal.size(), diagonal.size());
    matrix.setFromTriplets(cells.begin(), cells.end());
    return matrix;
  }

  // Of the log likelihood, imagined draws included.
  Column slope(const Column& at) const {
    Column sums(at.size());
    for (int i = 0; i < at.size(); ++i) sums[i] = average_draws_[i] * surprise(0.5, 0.5, at[i]);
    for (std::size_t i = 0; i < pairs_.size(); ++i) {
      const PairedGames& pair = pairs_[i];
      const double halves = (pair.draws + rival_draws_[i]) / 2;
      const double excess = surprise(pair.first_wins + halves, pair.second_wins + halves,
                                     at[pair.first] - at[pair.second]);
      sums[pair.first] += excess;
      sums[pair.second] -= excess;
    }
    return sums;
  }

  Sparse curvature() const {
    Column own = average_draws_;
    for (int i = 0; i < own.size(); ++i) own[i] *= game_information(strengths_[i]);
    return squares(own, [&](std::size_t i) {
      return (pairs_[i].games() + rival_draws_[i]) * game_information(lead_in(pairs_[i]));
    });
  }

  // A draw takes a quarter from a game's variance. Each player's draws are spread over its pairs,
  // since one pair has too few games to tell its own rate. They count for less where the strength
  // leans on imagined draws.
  Sparse variance_saved_by_draws() const {
    const Column draws = sum_by_player([](const PairedGames& pair) { return pair.draws; });
    const Column known = sum_by_player([&](const auto& pair) { return information_in(pair); });
    const auto share = [&](int player) {
      return std::min(1.0, draws[player] / (4 * known[player] + 1 + 2 * average_draws_[player]));
    };
    return squares(Column::Zero(draws.size()), [&](std::size_t i) {
      const PairedGames& pair = pairs_[i];
      return information_in(pair) * std::sqrt(share(pair.first) * share(pair.second));
    });
  }

  // Half a draw among the whole field ties together groups that never met. A short, sparse schedule
  // needs more, since Swiss pairing exaggerates luck: as many as say how widely the field is likely
  // to be spread (empirical Bayes). That part fades as the games show real differences. The
  // constants 1.15 and 150 were chosen by their coverage in simulations.
  void place_average_draws() {
    const Column rivals = sum_by_player([](const PairedGames& /*pair*/) { return 1.0; });
    const double games = sum_by_player([](const PairedGames& pair) { return pair.games(); }).mean();
    const double spread = (strengths_.array() - strengths_.mean()).square().mean();
    const double unseen_spread = 1.15 * curvature().diagonal().cwiseInverse().mean();
    const double fading = std::exp(-std::pow(games * spread / 150, 3));
    const double doubt = fading / (game_information(0) * (spread + unseen_spread));
    average_draws_ = (0.5 + doubt * (field() - 1 - rivals.array())) / field();
  }

  // Each player shares half a draw among its rivals, most of it with those nearest in strength.
  void place_rival_draws() {
    const Column known = sum_by_player([&](const auto& pair) { return information_in(pair); });
    for (std::size_t i = 0; i < pairs_.size(); ++i) {
      const PairedGames& pair = pairs_[i];
      rival_draws_[i] = information_in(pair) * (0.5 / known[pair.first] + 0.5 / known[pair.second]);
    }
  }

  // Newton's method. The likelihood is concave, so a step that stops short of the top always gains,
  // and so does a short one.
  void climb() {
    for (int round = 0; round < 200; ++round) {
      const Sparse information = curvature();
      Solver solver(information);
      solver.setTolerance(1e-6);
      Column step = solver.solve(slope(strengths_));
      const auto reach = [&] { return step.cwiseAbs().maxCoeff(); };
      while (reach() > 0.25 && slope(strengths_ + step).dot(step) < 0) step /= 2;
      strengths_ += step;
      if (reach() < 1e-6) return;
    }
  }

  const std::vector<PairedGames>& pairs_;
  Column strengths_;
  // The imagined draws: for each player, and for each pair.
  Column average_draws_;
  std::vector<double> rival_draws_;
};

}  // namespace

std::vector<Strength> fit_strengths(int players, const std::vector<PairedGames>& pairs) {
  if (players == 0) return {};
  return StrengthFit(players, pairs).result();
}

}  // namespace snakepit
