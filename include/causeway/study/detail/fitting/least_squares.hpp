// Finds the values that miss the targets least, by the method of Levenberg and Marquardt.
#pragma once

#include <causeway/core/strata.hpp>
#include <causeway/study/detail/fitting/gaussian.hpp>

#include <algorithm>
#include <cstddef>
#include <functional>
#include <utility>
#include <vector>

namespace causeway::detail {

/// From each input's normal score under its prior, to how many standard errors the model is above each target. It
/// gives none where the values are impossible.
using MissFunction = std::function<std::vector<double>(const Coordinates&)>;

/// One run of the model.
struct FitPoint {
  Coordinates scores;
  std::vector<double> misses{};

  [[nodiscard]] double chi_square() const { return misses.empty() ? infinity : dot_product(misses, misses); }

  /// With a `prior_weight` of 1, twice the negative logarithm of the posterior density.
  [[nodiscard]] double cost(double prior_weight = 1) const {
    return chi_square() + prior_weight * dot_product(scores, scores);
  }
};

struct LeastSquares {
  FitPoint point;
  SquareMatrix curvature{};  ///< Of half the cost, as if the misses were straight lines.
};

/// For each score, how fast each miss changes with it.
inline std::vector<std::vector<double>> slopes_at(const MissFunction& misses_at, const FitPoint& point) {
  constexpr double step = 0.01;  // long beside the solver's own error, and short beside a prior
  std::vector<std::vector<double>> slopes;
  slopes.reserve(point.scores.size());
  for (std::size_t axis = 0; axis < point.scores.size(); ++axis) {
    std::vector<double> slope(point.misses.size());
    double sides = 0;
    for (const double shift : {-step, step}) {
      Coordinates beside = point.scores;
      beside[axis] += shift;
      const std::vector<double> misses = misses_at(beside);
      for (std::size_t at = 0; at < misses.size(); ++at) slope[at] += (misses[at] - point.misses[at]) / shift;
      sides += misses.empty() ? 0 : 1;
    }
    for (double& value : slope) value /= (std::max)(sides, 1.0);
    slopes.push_back(std::move(slope));
  }
  return slopes;
}

/// Goes downhill in `FitPoint::cost` from a possible point.
inline LeastSquares least_squares(const MissFunction& misses_at, FitPoint start, double prior_weight,
                                  int most_steps = 60) {
  constexpr double negligible_gain = 1e-5;
  const std::size_t size = start.scores.size();
  LeastSquares found{std::move(start)};
  FitPoint& point = found.point;
  double damping = prior_weight;
  for (int step = 0; step < most_steps; ++step) {
    const std::vector<std::vector<double>> slopes = slopes_at(misses_at, point);
    found.curvature = diagonal_matrix(size, prior_weight);
    Coordinates gradient(size);
    for (std::size_t row = 0; row < size; ++row) {
      gradient[row] = dot_product(slopes[row], point.misses) + prior_weight * point.scores[row];
      for (std::size_t column = 0; column < size; ++column)
        found.curvature[row][column] += dot_product(slopes[row], slopes[column]);
    }
    const double before = point.cost(prior_weight);
    for (; damping < 1e12; damping *= 4) {
      SquareMatrix damped = found.curvature;
      for (std::size_t row = 0; row < size; ++row) damped[row][row] += damping;
      FitPoint next{CholeskyFactor(std::move(damped)).solve(gradient)};
      for (std::size_t row = 0; row < size; ++row) next.scores[row] = point.scores[row] - next.scores[row];
      next.misses = misses_at(next.scores);
      if (!(next.cost(prior_weight) < before)) continue;
      point = std::move(next);
      break;
    }
    if (before - point.cost(prior_weight) < negligible_gain) break;
    damping /= 8;
  }
  return found;
}

}  // namespace causeway::detail
