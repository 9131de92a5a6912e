// How much less the future counts.
#pragma once

namespace causeway {

/// Yearly rates, such as 0.03, from 0 up to 1. What happens `t` years after the start counts `(1 + rate)^-t`.
struct Discount {
  double costs = 0;  ///< For costs.
  /// For every other measure. It takes `costs` only when left out of the braces: setting `costs` later leaves it alone.
  double health = costs;

  /// Equal in both rates.
  friend bool operator==(const Discount&, const Discount&) = default;
};

}  // namespace causeway
