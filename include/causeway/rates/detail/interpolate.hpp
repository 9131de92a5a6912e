// Straight lines between knots.
#pragma once

#include <causeway/core/error.hpp>
#include <causeway/rates/detail/edges.hpp>
#include <causeway/rates/rate.hpp>

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <utility>
#include <vector>

namespace causeway::detail {

/// Linear between ascending `knots` and flat outside them. `value_at` takes a knot's index.
template <class ValueAt>
double interpolate(const std::vector<double>& knots, double position, const ValueAt& value_at) {
  const std::size_t low = bin_of(knots, position);
  const double low_value = value_at(low);
  if (position <= knots[low] || low + 1 == knots.size()) return low_value;
  return low_value + (value_at(low + 1) - low_value) * (position - knots[low]) / (knots[low + 1] - knots[low]);
}

/// The middle of each bin, or a point just inside it where it has no end.
inline std::vector<double> midpoints(const std::vector<double>& edges) {
  std::vector<double> middles;
  for (std::size_t bin = 0; bin + 1 < edges.size(); ++bin) {
    const double start = edges[bin];
    const double end = edges[bin + 1];
    if (std::isinf(start)) {
      middles.push_back(std::isinf(end) ? 0 : end - 0.5);
    } else {
      middles.push_back(std::isinf(end) ? start + 0.5 : (start + end) / 2);
    }
  }
  return middles;
}

}  // namespace causeway::detail
