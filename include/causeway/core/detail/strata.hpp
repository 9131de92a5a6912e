// Constants of sex and age, and how messages name a cell.
#pragma once

#include <causeway/core/detail/format.hpp>
#include <causeway/core/strata.hpp>

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <limits>
#include <optional>
#include <string>
#include <string_view>

namespace causeway::detail {

inline constexpr std::array<Sex, 2> sexes{Sex::female, Sex::male};
inline constexpr double infinity = std::numeric_limits<double>::infinity();
/// Where GBD's last age group ends. Older people count as part of that group.
inline constexpr double oldest_age = 125;

/// Whether an age group is open-ended and so old that nearly everyone in it is in its first five years.
constexpr bool is_open_old_group(Interval ages) { return ages.start >= 80 && ages.end >= oldest_age; }

constexpr std::size_t index_of(Sex sex) { return static_cast<std::size_t>(sex); }

/// The part of `a` that lies in `b`. It ends before it starts if there is none.
constexpr Interval common_part(Interval a, Interval b) {
  return {(std::max)(a.start, b.start), (std::min)(a.end, b.end)};
}
constexpr double span_of(Interval interval) { return (std::max)(interval.end - interval.start, 0.0); }
constexpr double middle_of(Interval interval) { return (interval.start + interval.end) / 2; }

inline std::string describe_interval(std::string_view unit, Interval interval) {
  if (std::isinf(interval.start) && std::isinf(interval.end)) return fmt::format("all {}s", unit);
  if (std::isinf(interval.start)) return fmt::format("{}s before {:.7g}", unit, interval.end);
  if (std::isinf(interval.end)) return fmt::format("{}s from {:.7g}", unit, interval.start);
  if (interval.end - interval.start == 1) return fmt::format("{} {:.7g}", unit, interval.start);
  if (unit == "year" && interval.end == std::floor(interval.end) && interval.end > interval.start + 1) {
    return fmt::format("years {:.7g} through {:.7g}", interval.start, interval.end - 1);
  }
  return fmt::format("{}s {:.7g} to {:.7g}", unit, interval.start, interval.end);
}

/// A cell as messages name it: "female, ages 60 to 65, year 2020".
inline std::string describe_cell(std::optional<Sex> sex, Interval ages, Interval years) {
  return fmt::format("{}, {}, {}", sex ? to_string(*sex) : "both sexes", describe_interval("age", ages),
                     describe_interval("year", years));
}

}  // namespace causeway::detail
