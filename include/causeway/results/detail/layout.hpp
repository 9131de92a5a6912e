// The order in which the values of a run are kept.
#pragma once

#include <causeway/core/strata.hpp>
#include <causeway/results/series.hpp>

#include <algorithm>
#include <cstddef>
#include <string>
#include <vector>

namespace causeway::detail {

/// Where each value of a run is kept: by year, group, sex, age and series, so that a new year only appends.
struct Layout {
  int start_year = 0;
  /// Where the ages that values are kept by start. They split the age groups wherever an input steps, so that
  /// validation can apply each input to exactly the person-time it held for.
  std::vector<double> ages;
  std::vector<double> age_groups;
  std::vector<std::string> groups;
  std::vector<Series> series;
  std::vector<std::size_t> case_series;   ///< The transitions that are new cases.
  std::vector<std::string> unknown_ylds;  ///< The causes whose YLDs are left out.

  [[nodiscard]] std::size_t group_count() const { return (std::max)(groups.size(), std::size_t{1}); }
  [[nodiscard]] std::size_t strata() const { return group_count() * 2; }
  [[nodiscard]] static std::size_t stratum(std::size_t group, Sex sex) { return group * 2 + index_of(sex); }
  [[nodiscard]] std::size_t year_size() const { return strata() * ages.size() * series.size(); }
  /// The index of a cell's first series.
  [[nodiscard]] std::size_t cell(std::size_t year, std::size_t stratum, std::size_t age) const {
    return ((year * strata() + stratum) * ages.size() + age) * series.size();
  }

  friend bool operator==(const Layout&, const Layout&) = default;
};

}  // namespace causeway::detail
