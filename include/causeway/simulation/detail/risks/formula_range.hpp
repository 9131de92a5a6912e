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
  [[nodiscard]] FormulaRange sizes() const { return {(std::max)({low, -high, 0.0}), (std::max)(-low, high)}; }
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
template <Operation Which>
FormulaRange range_at_corners(FormulaRange a, FormulaRange b) {
  FormulaRange range{infinity, -infinity};
  for (const double first : {a.low, a.high}) {
    for (const double second : {b.low, b.high}) {
      const double value = calculate(Which, first, second);
      if (std::isnan(value)) return any_value;
      range = range.joined({value, value});
    }
  }
  return range;
}

inline FormulaRange calculate(Operation operation, FormulaRange a, FormulaRange b) {
  using enum Operation;
  const auto truth = [](bool always, bool never_so) { return FormulaRange{always ? 1.0 : 0.0, never_so ? 0.0 : 1.0}; };
  switch (operation) {
    case exp:
      return {std::exp(a.low), std::exp(a.high)};
    case log:
      return {std::log((std::max)(a.low, 0.0)), std::log((std::max)(a.high, 0.0))};
    case abs:
      return a.sizes();
    case add:
      return range_at_corners<add>(a, b);
    case subtract:
      return range_at_corners<subtract>(a, b);
    case multiply:
      return range_at_corners<multiply>(a, b);
    case divide:
    case per_case:
      return b.holds(0) ? any_value : range_at_corners<divide>(a, b);
    case power: {
      const FormulaRange powers = range_at_corners<power>(a.sizes(), b);
      return a.low >= 0 ? powers : FormulaRange{-powers.high, powers.high};
    }
    case least:
      return {(std::min)(a.low, b.low), (std::min)(a.high, b.high)};
    case greatest:
      return {(std::max)(a.low, b.low), (std::max)(a.high, b.high)};
    case less:
      return truth(a.high < b.low, a.low >= b.high);
    case less_equal:
      return truth(a.high <= b.low, a.low > b.high);
    case equal:
      return truth(a.low == b.high && a.high == b.low, a.high < b.low || b.high < a.low);
    default:
      return any_value;
  }
}

}  // namespace causeway::detail
