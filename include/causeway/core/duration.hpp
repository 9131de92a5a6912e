// Lengths of time, so that days and years cannot be confused.
#pragma once

#include <causeway/core/detail/time_units.hpp>

#include <chrono>
#include <compare>

namespace causeway {

/// A length of time. Make one with `days`, `years`, the literals `28_days` and `20_years`, or from `std::chrono`.
class Duration {
 public:
  /// No time.
  constexpr Duration() = default;

  /// Converts exactly, except that `std::chrono::years` and `months` count in the library's years of 365.25 days.
  template <class Rep, class Period>
  constexpr Duration(std::chrono::duration<Rep, Period> length) : minutes_(detail::to_minutes(length)) {}

  /// The length in days.
  [[nodiscard]] constexpr double in_days() const { return minutes_ / detail::minutes_per_day; }
  /// The length in years of 365.25 days.
  [[nodiscard]] constexpr double in_years() const { return minutes_ / detail::minutes_per_year; }

  /// Compares lengths.
  friend constexpr auto operator<=>(Duration, Duration) = default;  // NOLINT(modernize-use-nullptr)
  /// The sum of two lengths.
  friend constexpr Duration operator+(Duration a, Duration b) { return Minutes(a.minutes_ + b.minutes_); }
  /// The difference of two lengths.
  friend constexpr Duration operator-(Duration a, Duration b) { return Minutes(a.minutes_ - b.minutes_); }
  /// A multiple of a length.
  friend constexpr Duration operator*(Duration a, double factor) { return Minutes(a.minutes_ * factor); }
  /// A multiple of a length.
  friend constexpr Duration operator*(double factor, Duration a) { return a * factor; }
  /// A part of a length.
  friend constexpr Duration operator/(Duration a, double divisor) { return Minutes(a.minutes_ / divisor); }
  /// How many times `b` goes into `a`.
  friend constexpr double operator/(Duration a, Duration b) { return a.minutes_ / b.minutes_; }

 private:
  using Minutes = std::chrono::duration<double, std::ratio<60>>;

  double minutes_ = 0;
};

/// A length of `count` days.
constexpr Duration days(double count) { return Duration(std::chrono::days(1)) * count; }
/// A length of `count` years of 365.25 days.
constexpr Duration years(double count) { return Duration(std::chrono::years(1)) * count; }

/// The literals `_days` and `_years`.
inline namespace literals {

/// A length in days.
constexpr Duration operator""_days(long double count) { return days(static_cast<double>(count)); }
/// A length in days.
constexpr Duration operator""_days(unsigned long long count) { return days(static_cast<double>(count)); }
/// A length in years of 365.25 days.
constexpr Duration operator""_years(long double count) { return years(static_cast<double>(count)); }
/// A length in years of 365.25 days.
constexpr Duration operator""_years(unsigned long long count) { return years(static_cast<double>(count)); }

}  // namespace literals
}  // namespace causeway
