// The lengths of a day and a year, in minutes.
#pragma once

#include <chrono>
#include <ratio>

namespace causeway::detail {

inline constexpr double minutes_per_day = 24 * 60;
inline constexpr double minutes_per_year = 365.25 * minutes_per_day;

template <class Rep, class Period>
constexpr double to_minutes(std::chrono::duration<Rep, Period> length) {
  // The standard's year is 365.2425 days, so twenty of them would stop short of a new year.
  if constexpr (std::ratio_equal_v<Period, std::chrono::years::period>) {
    return static_cast<double>(length.count()) * minutes_per_year;
  } else if constexpr (std::ratio_equal_v<Period, std::chrono::months::period>) {
    return static_cast<double>(length.count()) * minutes_per_year / 12;
  } else {
    return std::chrono::duration<double, std::ratio<60>>(length).count();
  }
}

}  // namespace causeway::detail
