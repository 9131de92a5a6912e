// The standard normal distribution, and the search that inverts it and others.
#pragma once

#include <causeway/core/strata.hpp>

#include <algorithm>
#include <cmath>
#include <numbers>

namespace causeway::detail {

/// The chance that a standard normal variable is below `z`.
inline double normal_cdf(double z) { return std::erfc(-z / std::numbers::sqrt2) / 2; }

/// A distribution at one point: its two tails, each to full relative precision, and its density.
struct Tails {
  double below;
  double above;
  double density;
};

inline Tails normal_tails(double z) {
  return {normal_cdf(z), normal_cdf(-z), std::exp(-z * z / 2) / std::sqrt(2 * std::numbers::pi)};
}

/// The point with `share` below it, by Newton's method on the logarithm of the nearer tail. That converges for a
/// log-concave density; the bracket is for mixtures, and for where a tail underflows.
template <class At>
double invert_tails(double share, double guess, double spread, const At& at) {
  const double side = share < 0.5 ? 1 : -1;
  const double wanted = std::log((std::min)(share, 1 - share));
  double low = -infinity;
  double high = infinity;
  double point = guess;
  for (int round = 0; round < 200; ++round) {
    const Tails here = at(point);
    const double tail = side > 0 ? here.below : here.above;
    const double miss = side * (std::log((std::max)(tail, 0.0)) - wanted);
    const double step = miss * tail / here.density;
    if (std::abs(miss) < 1e-7 || point - step == point) return point - step;
    (miss > 0 ? high : low) = point;
    const double reach = spread + std::abs(point - guess);
    point -= std::isfinite(step) ? std::clamp(step, -4 * reach, 4 * reach) : std::copysign(reach, miss);
    if (!(point > low && point < high)) point = (low + high) / 2;
  }
  // The point is closer to the end of the distribution than rounding can tell, so take the side that is within it.
  const double within = side > 0 ? high : low;
  return std::isfinite(within) ? within : point;
}

/// A first guess at the normal quantile, by Tukey's lambda distribution.
inline double rough_normal_quantile(double share) { return 4.91 * (std::pow(share, 0.14) - std::pow(1 - share, 0.14)); }

/// The inverse of `normal_cdf`, to the last digits in either tail.
inline double normal_quantile(double share) {
  if (share <= 0 || share >= 1) return share <= 0 ? -infinity : infinity;
  return invert_tails(share, rough_normal_quantile(share), 1, normal_tails);
}

}  // namespace causeway::detail
