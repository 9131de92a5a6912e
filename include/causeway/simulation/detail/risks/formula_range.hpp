// Interval arithmetic, which bounds a formula over all the values that its parts can take.
#pragma once

#include <causeway/rates/rate.hpp>

#include <algorithm>
#include <cmath>

namespace causeway::detail {

/// Both ends are included. It need not hold results that are no number.
struct FormulaRange {
  double low;
  double high;

  [[nodiscard]] bool holds(double value) const { return low <= value && value <= high; }
  [[nodiscard]] double largest_size() const { return (std::max)(-low, high); }
  [[nodiscard]] FormulaRange joined(FormulaRange other) const {
    return {(std::min)(low, other.low), (std::max)(high, other.high)};
  }

  /// With this as the test.
  [[nodiscard]] FormulaRange choose(FormulaRange when_true, FormulaRange otherwise) const {
    return !holds(0) ? when_true : low == high ? otherwise : when_true.joined(otherwise);
  }
};

inline constexpr FormulaRange any_value{-infinity, infinity};

/// For an operation that only rises or only falls with each operand while the other is held.
inline FormulaRange range_at_corners(Operation operation, FormulaRange a, FormulaRange b) {
  FormulaRange range{infinity, -infinity};
  for (const double first : {a.low, a.high}) {
    for (const double second : {b.low, b.high}) {
      const double value = calculate(operation, first, second);
      if (std::isnan(value)) return any_value;
      range = range.joined({value, value});
    }
  }
  return range;
}

inline FormulaRange calculate(Operation operation, FormulaRange a, FormulaRange b) {
  const FormulaRange size{a.holds(0) ? 0 : (std::min)(std::abs(a.low), std::abs(a.high)), a.largest_size()};
  switch (operation) {
    case Operation::exp:
      return {std::exp(a.low), std::exp(a.high)};
    case Operation::log:
      return {std::log((std::max)(a.low, 0.0)), std::log((std::max)(a.high, 0.0))};
    case Operation::abs:
      return size;
    case Operation::divide:
    case Operation::per_case:
      return b.holds(0) ? any_value : range_at_corners(operation, a, b);
    case Operation::power: {
      const FormulaRange powers = range_at_corners(operation, size, b);
      return a.low >= 0 ? powers : FormulaRange{-powers.high, powers.high};
    }
    case Operation::equal:
      if (a.high < b.low || b.high < a.low) return {0, 0};
      return {a.low == a.high && b.low == b.high ? 1.0 : 0.0, 1};
    default:
      return range_at_corners(operation, a, b);
  }
}

}  // namespace causeway::detail
