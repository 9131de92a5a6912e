// A stay's distribution as a table of quantiles.
#pragma once

#include <causeway/core/error.hpp>
#include <causeway/rates/detail/edges.hpp>

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <functional>
#include <vector>

namespace causeway::detail {

/// A distribution of stays, in years: uniform between neighbouring knots. A fixed stay has two equal knots.
struct StayTable {
  std::vector<double> shares;   ///< Ascending from 0 to 1.
  std::vector<double> lengths;  ///< The quantile at each share.

  static StayTable fixed(double length) { return {{0, 1}, {length, length}}; }

  /// Knots are even in log-odds, so both tails are resolved out to one stay in 10^9.
  static StayTable drawn(const std::function<double(double)>& quantile) {
    constexpr int half = 2048;
    constexpr double widest_log_odds = 21;
    StayTable table;
    for (int knot = -half; knot <= half; ++knot) {
      const double share = 1 / (1 + std::exp(-widest_log_odds * knot / half));
      const double length = quantile(share);
      if (!std::isfinite(length) || length < (table.lengths.empty() ? 0 : table.lengths.back())) {
        fail("a stay's quantiles must be finite, not negative and not decreasing, but at {:g} it is {:g} years", share,
             length);
      }
      table.shares.push_back(share);
      table.lengths.push_back(length);
    }
    if (table.lengths.back() == 0) fail("a stay's quantiles must not all be 0");
    table.shares.front() = 0;
    table.shares.back() = 1;
    return table;
  }

  [[nodiscard]] bool is_fixed() const { return lengths.front() == lengths.back(); }

  /// The length of a new stay, for a `uniform` draw in (0, 1).
  [[nodiscard]] double new_length(double uniform) const {
    const std::size_t low = (std::min)(bin_of(shares, uniform), shares.size() - 2);
    const double part = (uniform - shares[low]) / (shares[low + 1] - shares[low]);
    return lengths[low] + part * (lengths[low + 1] - lengths[low]);
  }
};

}  // namespace causeway::detail
