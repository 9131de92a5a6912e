// The cells of the results table, by age group.
#pragma once

#include <causeway/rates/detail/edges.hpp>
#include <causeway/results/detail/result_data.hpp>

#include <cstddef>
#include <vector>

namespace causeway::detail {

/// The first of the kept ages in each age group, and after them the number of kept ages.
inline std::vector<std::size_t> age_group_bounds(const Layout& layout) {
  std::vector<std::size_t> bounds;
  for (const double start : layout.age_groups) bounds.push_back(bin_of(layout.ages, start + edge_tolerance / 2));
  bounds.push_back(layout.ages.size());
  return bounds;
}

inline Interval age_group(const Layout& layout, std::size_t index) {
  const auto& starts = layout.age_groups;
  return {starts[index], index + 1 < starts.size() ? starts[index + 1] : oldest_age};
}

/// One year's values by sex, age group and series. The caller's groups are pooled.
inline std::vector<double> by_age_group(const Layout& layout, const double* values) {
  const std::vector<std::size_t> bounds = age_group_bounds(layout);
  const std::size_t count = layout.series.size();
  const std::size_t groups = layout.age_groups.size();
  std::vector<double> sums(2 * groups * count);
  for (std::size_t cell = 0; cell < layout.strata() * groups; ++cell) {
    for (std::size_t age = bounds[cell % groups]; age < bounds[cell % groups + 1]; ++age) {
      for (std::size_t series = 0; series < count; ++series)
        sums[cell % (2 * groups) * count + series] += values[layout.cell(0, cell / groups, age) + series];
    }
  }
  return sums;
}

/// A cell as the results show it, which may span several kept ages.
struct ResultCell {
  std::size_t group;
  Sex sex;
  Interval ages;
  int year;
  std::size_t first;
  std::size_t kept_ages;

  [[nodiscard]] double value(const ResultData& data, std::size_t series, bool discounted = false) const {
    const std::vector<double>& values = discounted ? data.discounted : data.values;
    double sum = 0;
    for (std::size_t age = 0; age < kept_ages; ++age) sum += values[first + age * data.layout.series.size() + series];
    return sum;
  }
};

/// By group, sex, age group and year.
inline std::vector<ResultCell> cells_of(const ResultData& data) {
  const Layout& layout = data.layout;
  const std::vector<std::size_t> bounds = age_group_bounds(layout);
  std::vector<ResultCell> cells;
  for (std::size_t stratum = 0; stratum < layout.strata(); ++stratum) {
    for (std::size_t age = 0; age < layout.age_groups.size(); ++age) {
      for (std::size_t year = 0; year < data.years(); ++year) {
        cells.push_back({stratum / 2, sexes[stratum % 2], age_group(layout, age),
                         layout.start_year + static_cast<int>(year), layout.cell(year, stratum, bounds[age]),
                         bounds[age + 1] - bounds[age]});
      }
    }
  }
  return cells;
}

/// Calls `visit(series, cell, value)` for each value that is not 0, in the order of the results file.
template <class Visit>
void for_each_value(const ResultData& data, const Visit& visit) {
  const std::vector<ResultCell> cells = cells_of(data);
  for (std::size_t series = 0; series < data.layout.series.size(); ++series) {
    for (const ResultCell& cell : cells) {
      if (const double value = cell.value(data, series); value != 0) visit(series, cell, value);
    }
  }
}

}  // namespace causeway::detail
