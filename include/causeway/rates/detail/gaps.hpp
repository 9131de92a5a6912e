// What to tell someone whose run has reached a gap in a table.
#pragma once

#include <causeway/rates/detail/edges.hpp>
#include <causeway/rates/table.hpp>

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <optional>
#include <string>
#include <vector>

namespace causeway::detail {

/// The age from which a sex has a value at every age of a year: 0 if there is no gap, infinity if none follows it.
inline double age_after_gaps(const Table& table, Sex sex, double year) {
  const std::vector<double>& edges = table.age_edges();
  for (std::size_t bin = edges.size() - 1; bin-- > 0;) {
    if (!table.find(sex, edges[bin], year)) return bin + 2 == edges.size() ? infinity : edges[bin + 1];
  }
  return (std::max)(edges.front(), 0.0);
}

/// The first year from which a sex has a value at an age in every later year, or infinity.
inline double year_after_gaps(const Table& table, Sex sex, double age) {
  const std::vector<double>& edges = table.year_edges();
  for (std::size_t bin = edges.size() - 1; bin-- > 0;) {
    if (!table.find(sex, age, edges[bin])) return bin + 2 == edges.size() ? infinity : edges[bin + 1];
  }
  return infinity;
}

inline Gap gap_in(const Table& table, std::optional<Sex> sex, Interval ages, Interval years) {
  const Sex who = sex.value_or(Sex::female);
  const double year = years.start + edge_tolerance;
  double age = age_after_gaps(table, who, year);
  // A year without rows has a gap at every age, so any age that the last year has will do to look for its end.
  const double probe = std::isinf(age) ? (std::min)(age_after_gaps(table, who, infinity), oldest_age) : 0;
  const double start = year_after_gaps(table, who, (std::max)(ages.start + edge_tolerance, probe));
  const Sex other_sex = who == Sex::male ? Sex::female : Sex::male;
  const double other = age_after_gaps(table, other_sex, year);
  if (std::isfinite(other)) age = (std::max)(age, other);

  std::string remedy = ". Add those rows";
  if (std::isfinite(start) && start > year) {
    remedy += fmt::format(", or start after them with --start {:g} (Options::start_year)", std::ceil(start));
  }
  if (age > ages.start && age < oldest_age) {
    remedy += fmt::format(", or keep to older people with --ages {}:125 (Options::ages) and no births", age);
  }
  if (std::isinf(age) && std::isfinite(other)) {
    remedy += fmt::format(", or keep to one sex with --sex {} (Options::sex)", to_string(other_sex));
  }
  const std::string source = table.source().empty() ? "" : table.source() + ": ";
  return {fmt::format("{}{} has a gap: no value for {}", source, table.name(), describe_cell(sex, ages, years)),
          remedy + "."};
}

}  // namespace causeway::detail
