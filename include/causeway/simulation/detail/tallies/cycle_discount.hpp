// Discounts a run in cycles, whose discount falls in steps at the moves.
#pragma once

#include <causeway/simulation/detail/run_tables.hpp>

#include <cmath>
#include <cstddef>
#include <vector>

namespace causeway::detail {

/// Adds the `plain` sums of the year of `time`, at the discount that holds then and times `sign`, to `discounted`.
inline void add_at_cycle_discount(const RunTables& tables, const std::vector<Wide>& plain, Minute time, int sign,
                                  std::vector<Wide>& discounted) {
  const Layout& layout = tables.compiled.layout;
  const Minute year = time / one_year;
  const double delay = tables.compiled.cycles->discounted_from(time / minutes_per_year) - year;
  const std::size_t first = layout.cell(static_cast<std::size_t>(year), 0, 0);
  for (std::size_t series = 0; series < layout.series.size(); ++series) {
    const Measure measure = layout.series[series].measure;
    const double rate = measure == Measure::costs ? tables.options.discount->costs : tables.options.discount->health;
    const bool counted =
        measure == Measure::person_time || measure == Measure::transitions || measure == Measure::deaths;
    const Wide factor =
        rounded(sign * std::pow(1 + rate, -delay) * discounted_point / (counted ? 1 : 1 << bits_given_up));
    for (std::size_t index = first + series; index < first + layout.year_size(); index += layout.series.size())
      discounted[index] += plain[index] * factor;
  }
}

/// Replaces the discounted sums, but for YLLs, which run on from the death as they do in any run. Each year is taken at
/// its last discount; `corrections` holds what its earlier parts need besides.
inline void discount_by_cycles(const RunTables& tables, Minute now, std::vector<Wide> corrections, Sums& sums) {
  const std::vector<Series>& series = tables.compiled.layout.series;
  corrections.resize(sums[0].size());
  for (Minute start = 0; start < now; start += one_year)
    add_at_cycle_discount(tables, sums[0], (std::min)(now, start + one_year - 1), 1, corrections);
  for (std::size_t index = 0; index < corrections.size(); ++index) {
    if (series[index % series.size()].measure != Measure::ylls) sums[1][index] = corrections[index];
  }
}

}  // namespace causeway::detail
