// Sexes, and ranges of ages or years.
#pragma once

#include <cstdint>
#include <limits>
#include <string_view>

namespace causeway {

/// Sex as GBD records it. In Eigen arrays, female is 0 and male is 1.
enum class Sex : std::uint8_t { female, male };

/// "female" or "male".
constexpr std::string_view to_string(Sex sex) { return sex == Sex::female ? "female" : "male"; }

/// The ages or calendar years from `start` up to but not including `end`. By default, all of them.
struct Interval {
  double start = -std::numeric_limits<double>::infinity();  ///< In years; inside the interval.
  double end = std::numeric_limits<double>::infinity();     ///< In years; outside the interval.

  /// Whether `value`, in years, lies inside.
  [[nodiscard]] constexpr bool contains(double value) const { return start <= value && value < end; }

  /// Equal at both ends.
  friend constexpr bool operator==(const Interval&, const Interval&) = default;
};

}  // namespace causeway

#include <causeway/core/detail/strata.hpp>
