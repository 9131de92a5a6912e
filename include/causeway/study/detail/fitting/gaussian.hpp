// A normal distribution of several variables, with the little linear algebra that it needs.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <numeric>
#include <utility>
#include <vector>

namespace causeway::detail {

/// Plain vectors, since compiled code must not evaluate Eigen's.
using Coordinates = std::vector<double>;
using SquareMatrix = std::vector<Coordinates>;

inline double dot_product(const Coordinates& a, const Coordinates& b) {
  return std::inner_product(a.begin(), a.end(), b.begin(), 0.0);
}

inline double squared_distance(const Coordinates& a, const Coordinates& b) {
  double sum = 0;
  for (std::size_t axis = 0; axis < a.size(); ++axis) sum += (a[axis] - b[axis]) * (a[axis] - b[axis]);
  return sum;
}

inline SquareMatrix diagonal_matrix(std::size_t size, double value) {
  SquareMatrix matrix(size, Coordinates(size));
  for (std::size_t row = 0; row < size; ++row) matrix[row][row] = value;
  return matrix;
}

/// The lower triangle `L` of a positive definite matrix `L L'`.
class CholeskyFactor {
 public:
  explicit CholeskyFactor(SquareMatrix matrix) : lower_(std::move(matrix)) {
    for (std::size_t row = 0; row < lower_.size(); ++row) {
      for (std::size_t column = 0; column <= row; ++column) {
        double rest = lower_[row][column];
        for (std::size_t term = 0; term < column; ++term) rest -= lower_[row][term] * lower_[column][term];
        // Rounding can take all of the pivot of a nearly singular matrix.
        lower_[row][column] = column < row ? rest / lower_[column][column]
                                           : std::sqrt((std::max)(rest, 1e-14 * lower_[row][row] + 1e-30));
      }
      lower_[row].resize(row + 1);
    }
  }

  /// `L x`.
  [[nodiscard]] Coordinates times(const Coordinates& x) const {
    Coordinates product(x.size());
    for (std::size_t row = 0; row < x.size(); ++row) product[row] = dot_product(lower_[row], x);
    return product;
  }

  /// The `x` for which `L x = b`.
  [[nodiscard]] Coordinates divide(Coordinates b) const {
    for (std::size_t row = 0; row < b.size(); ++row) {
      for (std::size_t term = 0; term < row; ++term) b[row] -= lower_[row][term] * b[term];
      b[row] /= lower_[row][row];
    }
    return b;
  }

  /// The `x` for which `L L' x = b`.
  [[nodiscard]] Coordinates solve(Coordinates b) const {
    b = divide(std::move(b));
    for (std::size_t row = b.size(); row-- > 0;) {
      for (std::size_t term = row + 1; term < b.size(); ++term) b[row] -= lower_[term][row] * b[term];
      b[row] /= lower_[row][row];
    }
    return b;
  }

  /// Of `L L'`.
  [[nodiscard]] SquareMatrix inverse() const {
    SquareMatrix matrix = diagonal_matrix(lower_.size(), 1);
    for (Coordinates& row : matrix) row = solve(row);
    return matrix;
  }

  /// Of `L`.
  [[nodiscard]] double log_determinant() const {
    double sum = 0;
    for (const Coordinates& row : lower_) sum += std::log(row.back());
    return sum;
  }

 private:
  SquareMatrix lower_;
};

class Gaussian {
 public:
  Gaussian(Coordinates mean, SquareMatrix covariance)
      : mean_(std::move(mean)), factor_(std::move(covariance)), log_volume_(factor_.log_determinant()) {}

  [[nodiscard]] const Coordinates& mean() const { return mean_; }
  [[nodiscard]] double log_volume() const { return log_volume_; }

  /// The point that independent standard normal numbers stand for.
  [[nodiscard]] Coordinates point(const Coordinates& normals) const {
    Coordinates found = factor_.times(normals);
    for (std::size_t axis = 0; axis < found.size(); ++axis) found[axis] += mean_[axis];
    return found;
  }

  /// From the mean, in standard deviations.
  [[nodiscard]] double squared_distance_to(Coordinates point) const {
    for (std::size_t axis = 0; axis < point.size(); ++axis) point[axis] -= mean_[axis];
    point = factor_.divide(std::move(point));
    return dot_product(point, point);
  }

  /// Without the constant that all of as many variables share.
  [[nodiscard]] double log_density(const Coordinates& point) const {
    return -squared_distance_to(point) / 2 - log_volume_;
  }

 private:
  Coordinates mean_;
  CholeskyFactor factor_;
  double log_volume_;
};

}  // namespace causeway::detail
