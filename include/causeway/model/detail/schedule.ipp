// The definitions of <causeway/model/schedule.hpp>.
#pragma once

#include <causeway/model/detail/parameters.hpp>
#include <causeway/model/schedule.hpp>

namespace causeway::detail {

inline Timetable listed_timetable(std::vector<double> times, bool by_age) {
  std::vector<std::string> shown;
  shown.reserve(times.size());
  for (const double time : times) shown.push_back(fmt::format("{:g}", time));
  const char* start = by_age ? (times.size() == 1 ? "at age " : "at ages ") : "in ";
  return {std::move(times), by_age, start + first_few(shown, 6)};
}

}  // namespace causeway::detail

namespace causeway {

CAUSEWAY_INLINE Timetable at_ages(std::vector<double> ages) { return detail::listed_timetable(std::move(ages), true); }

CAUSEWAY_INLINE Timetable on_dates(std::vector<double> dates) {
  return detail::listed_timetable(std::move(dates), false);
}

CAUSEWAY_INLINE Timetable every(Duration interval, double first_age, double last_age) {
  if (!(interval >= days(1)) || !(first_age >= 0 && first_age <= last_age && last_age <= detail::oldest_age)) {
    detail::fail(
        "every needs an interval of a day or more and ages that ascend within 0 to 125, not {:g} days from {} to {}",
        interval.in_days(), first_age, last_age);
  }
  Timetable timetable{{first_age},
                      true,
                      fmt::format("every {} from age {:g} to {:g}", detail::describe(interval), first_age, last_age)};
  for (int count = 1; first_age + count * interval.in_years() <= last_age + 1e-9; ++count) {
    timetable.times.push_back(first_age + count * interval.in_years());
  }
  return timetable;
}

}  // namespace causeway
