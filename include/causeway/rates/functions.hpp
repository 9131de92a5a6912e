#pragma once

#include <causeway/core/error.hpp>
#include <causeway/rates/rate.hpp>

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <utility>
#include <vector>

namespace causeway {
namespace detail {

/// Linear between ascending `knots` and flat outside them. `value_at` takes a knot's index.
template <class ValueAt>
double interpolate(const std::vector<double>& knots, double position, const ValueAt& value_at) {
  const std::size_t low = bin_of(knots, position);
  const double low_value = value_at(low);
  if (position <= knots[low] || low + 1 == knots.size()) return low_value;
  return low_value + (value_at(low + 1) - low_value) * (position - knots[low]) / (knots[low + 1] - knots[low]);
}

/// The middle of each bin, or a point just inside it where it has no end.
inline std::vector<double> midpoints(const std::vector<double>& edges) {
  std::vector<double> middles;
  for (std::size_t bin = 0; bin + 1 < edges.size(); ++bin) {
    const double start = edges[bin];
    const double end = edges[bin + 1];
    if (std::isinf(start)) {
      middles.push_back(std::isinf(end) ? 0 : end - 0.5);
    } else {
      middles.push_back(std::isinf(end) ? start + 0.5 : (start + end) / 2);
    }
  }
  return middles;
}

}  // namespace detail

/// The rate `at_birth * exp(growth * age)`. `at_birth` is per person-year and `growth` per year of age.
inline Rate gompertz(double at_birth, double growth) {
  return Rate([=](double age) { return at_birth * std::exp(growth * age); })
      .named(fmt::format("gompertz({:g}, {:g})", at_birth, growth));
}

/// Linear between `{age, value}` points, with ages in years and ascending, and flat outside them.
inline Rate interpolated(const std::vector<std::pair<double, double>>& points) {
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
  return Rate(detail::Formula{evaluate, "interpolated by age", {.age_edges = ages, .smooth_in_age = true}});
}

/// Linear in age and year between the middles of a table's bins, and flat outside them. A last age group that
/// starts at 80 or later and reaches 125 is taken to be five years wide, since that is where its people are.
inline Rate interpolated(const Table& table) {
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
