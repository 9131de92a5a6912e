// The definitions of <causeway/rates/functions.hpp>.
#pragma once

#include <causeway/rates/detail/interpolate.hpp>
#include <causeway/rates/functions.hpp>

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <utility>
#include <vector>

namespace causeway {

CAUSEWAY_INLINE Rate gompertz(double at_birth, double growth) {
  return (at_birth * exp(growth * person::age)).named(fmt::format("gompertz({:g}, {:g})", at_birth, growth));
}

CAUSEWAY_INLINE Rate interpolated(const std::vector<std::pair<double, double>>& points) {
  if (points.empty()) detail::fail("interpolated: give at least one {{age, value}} point");
  std::vector<double> ages;
  for (const auto& [age, value] : points) {
    if (!std::isfinite(age) || !std::isfinite(value) || (!ages.empty() && age <= ages.back())) {
      detail::fail("interpolated: points must be finite with ascending ages, but one is {{{}, {}}}", age, value);
    }
    ages.push_back(age);
  }
  const auto evaluate = [ages, points](Sex, double age, double) {
    return detail::interpolate(ages, age, [&](std::size_t knot) { return points[knot].second; });
  };
  return Rate(
      detail::Formula{evaluate, "interpolated by age", {.age_edges = ages, .smooth_in_age = true, .straight = true}});
}

CAUSEWAY_INLINE Rate interpolated(const Table& table) {
  auto ages = detail::midpoints(table.age_edges());
  if (const double last = table.age_edges().end()[-2]; detail::is_open_old_group({last, table.age_edges().back()})) {
    ages.back() = (last + (std::min)(last + 5, table.age_edges().back())) / 2;
  }
  const auto years = detail::midpoints(table.year_edges());
  const auto evaluate = [table, ages, years](Sex sex, double age, double year) {
    if (age < table.age_edges().front()) return table(sex, age, year);  // a gap, which the table reports
    return detail::interpolate(years, year, [&](std::size_t y) {
      return detail::interpolate(ages, age, [&](std::size_t a) { return table(sex, ages[a], years[y]); });
    });
  };
  return Rate(detail::Formula{
      evaluate,
      "interpolated " + table.name(),
      {detail::merged_edges(ages, table.age_edges()), years, ages.size() > 1, years.size() > 1, {table}}});
}

}  // namespace causeway
