// Sexes, and ranges of ages or years.
#pragma once

#include <causeway/core/detail/build.hpp>
#include <causeway/core/detail/format.hpp>

#include <array>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <optional>
#include <string>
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

namespace detail {

inline constexpr std::array<Sex, 2> sexes{Sex::female, Sex::male};
inline constexpr double infinity = std::numeric_limits<double>::infinity();
/// Where GBD's last age group ends. Older people count as part of that group.
inline constexpr double oldest_age = 125;

/// Whether an age group is open-ended and so old that nearly everyone in it is in its first five years.
constexpr bool is_open_old_group(Interval ages) { return ages.start >= 80 && ages.end >= oldest_age; }

constexpr std::size_t index_of(Sex sex) { return static_cast<std::size_t>(sex); }

[[CAUSEWAY_COLD]] inline std::string describe_interval(std::string_view unit, Interval interval) {
  if (std::isinf(interval.start) && std::isinf(interval.end)) return formatted("all {}s", unit);
  if (std::isinf(interval.start)) return formatted("{}s before {:.7g}", unit, interval.end);
  if (std::isinf(interval.end)) return formatted("{}s from {:.7g}", unit, interval.start);
  if (interval.end - interval.start == 1) return formatted("{} {:.7g}", unit, interval.start);
  if (unit == "year" && interval.end == std::floor(interval.end) && interval.end > interval.start + 1) {
    return formatted("years {:.7g} through {:.7g}", interval.start, interval.end - 1);
  }
  return formatted("{}s {:.7g} to {:.7g}", unit, interval.start, interval.end);
}

/// A cell as messages name it: "female, ages 60 to 65, year 2020".
[[CAUSEWAY_COLD]] inline std::string describe_cell(std::optional<Sex> sex, Interval ages, Interval years) {
  return formatted("{}, {}, {}", sex ? to_string(*sex) : "both sexes", describe_interval("age", ages),
                   describe_interval("year", years));
}

}  // namespace detail
}  // namespace causeway
