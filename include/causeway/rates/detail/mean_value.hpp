// The mean of a user's function over an interval, by adaptive quadrature.
#pragma once

#include <causeway/core/strata.hpp>

#include <algorithm>
#include <cmath>
#include <functional>
#include <utility>

namespace causeway::detail {

/// Simpson's rule, halving wherever the function bends. It never reads the ends themselves, where a steep hazard may be
/// infinite and a step belongs to the next interval.
class MeanValue {
 public:
  /// It makes at most `halvings` halvings.
  MeanValue(std::function<double(double)> function, Interval over, int halvings)
      : function_(std::move(function)), width_(over.end - over.start), halvings_(halvings) {
    add(over.start, over.end);
  }

  /// How far inside an interval its ends are read.
  static double inset(double start, double end) {
    return (std::min)((std::max)(1e-6 * (end - start), 1e-15 * std::abs(end)), (end - start) / 4);
  }

  /// Whether three evenly spaced values lie so near a line that Simpson's rule is good to a few parts in a million.
  static bool is_straight(double left, double middle, double right) {
    return std::abs(left + right - 2 * middle) <= 2e-3 * std::abs(middle);
  }

  [[nodiscard]] bool found() const { return error_bound_ <= 1e-4 * size_; }

  double mean = 0;

 private:
  void add(double start, double end) {
    const double centre = (start + end) / 2;
    const double share = (end - start) / width_;
    const double middle = function_(centre);
    const double left = function_(start + inset(start, end));
    const double right = function_(end - inset(start, end));
    size_ = (std::max)({size_, std::abs(mean), std::abs(middle) * share});
    if (is_straight(left, middle, right)) {
      mean += (middle + (left + right - 2 * middle) / 6) * share;
      return;
    }
    const double error = (std::abs(left - middle) + std::abs(right - middle)) * share;
    if (error <= 1e-8 * size_ || halvings_ <= 0 || end - start < 1e-14 * std::abs(end) || share < 1e-100) {
      mean += middle * share;
      error_bound_ += (std::min)(error, (std::max)(100 * std::abs(middle) * share, 1e-3 * error));
      return;
    }
    --halvings_;
    add(centre, end);
    add(start, centre);
  }

  std::function<double(double)> function_;
  double width_;
  int halvings_;
  double size_ = 0;         ///< About the mean, before it is known.
  double error_bound_ = 0;  ///< What the parts that were given up on could add to it.
};

}  // namespace causeway::detail
