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
  /// The cumulative shares among stays in progress, where each counts in proportion to its length.
  std::vector<double> ongoing_shares;

  static StayTable fixed(double length) { return {{0, 1}, {length, length}, {0, 1}}; }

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
    table.ongoing_shares = {0};
    for (std::size_t knot = 1; knot < table.shares.size(); ++knot) {
      const double weight =
          (table.shares[knot] - table.shares[knot - 1]) * (table.lengths[knot] + table.lengths[knot - 1]);
      table.ongoing_shares.push_back(table.ongoing_shares.back() + weight);
    }
    const double total = table.ongoing_shares.back();
    for (double& share : table.ongoing_shares) share /= total;
    return table;
  }

  [[nodiscard]] bool is_fixed() const { return lengths.front() == lengths.back(); }

  /// The length of a new stay, for a `uniform` draw in (0, 1).
  [[nodiscard]] double new_length(double uniform) const { return invert(shares, uniform); }

  /// The whole length of a stay that is in progress when someone enters the run.
  [[nodiscard]] double ongoing_length(double uniform) const { return invert(ongoing_shares, uniform); }

 private:
  [[nodiscard]] double invert(const std::vector<double>& cumulative, double uniform) const {
    const std::size_t low = (std::min)(bin_of(cumulative, uniform), cumulative.size() - 2);
    const double part = (uniform - cumulative[low]) / (cumulative[low + 1] - cumulative[low]);
    return lengths[low] + part * (lengths[low + 1] - lengths[low]);
  }
};

}  // namespace causeway::detail
