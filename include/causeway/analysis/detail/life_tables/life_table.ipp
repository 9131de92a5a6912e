// The definitions of <causeway/analysis/life_table.hpp>.
#pragma once

#include <causeway/analysis/detail/life_tables/lived_time.hpp>
#include <causeway/analysis/life_table.hpp>
#include <causeway/rates/detail/edges.hpp>

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <optional>
#include <string>
#include <vector>

namespace causeway::detail {

/// A range of ages over which a life table takes the death rate as constant.
struct LifeTableBand {
  double start;
  bool starts_group;
  LivedTime time{};
};

/// The kept ages, joined into whole years of age so that few are empty. The last band is open.
inline std::vector<LifeTableBand> life_table_bands(const Layout& layout, const LivedTimes& times, std::size_t year,
                                                   Sex sex) {
  constexpr double oldest_band = 100;
  std::vector<LifeTableBand> bands;
  for (std::size_t age = 0; age < layout.ages.size(); ++age) {
    const double start = layout.ages[age];
    const double group = layout.age_groups[bin_of(layout.age_groups, start + edge_tolerance)];
    const bool starts_group = start < group + edge_tolerance;
    if (bands.empty() || (start <= oldest_band && (starts_group || std::floor(start) > bands.back().start)))
      bands.push_back({starts_group ? group : start, starts_group});
    bands.back().time += times.at(year, sex, age);
  }
  return bands;
}

/// Works down from the oldest band, for as long as each has people.
inline void add_period_table(std::vector<LifeTableBand> bands, LifeExpectancy row, std::vector<LifeExpectancy>& rows) {
  // A single band says nothing of which ages the run has.
  if (bands.size() < 2) return;
  while (bands.size() > 1 && bands.back().time.years > 0 && bands.back().time.deaths == 0) {
    if (bands[bands.size() - 2].time.years == 0) return;
    bands[bands.size() - 2].time += bands.back().time;
    bands.pop_back();
  }
  if (bands.back().time.deaths == 0) return;
  const auto first_row = static_cast<std::ptrdiff_t>(rows.size());
  for (std::size_t at = bands.size(); at-- > 0 && bands[at].time.years > 0;) {
    const LivedTime& time = bands[at].time;
    const double width = at + 1 < bands.size() ? bands[at + 1].start - bands[at].start : infinity;
    const double rate = time.deaths / time.years;
    const double surviving = std::exp(-rate * width);
    const double lived = rate > 0 ? -std::expm1(-rate * width) / rate : width;
    row.age = bands[at].start;
    row.years = lived + surviving * row.years;
    if (row.healthy_years) row.healthy_years = lived * time.healthy_years / time.years + surviving * *row.healthy_years;
    if (bands[at].starts_group) rows.insert(rows.begin() + first_row, row);
  }
}

}  // namespace causeway::detail

namespace causeway {

CAUSEWAY_INLINE std::vector<Occupancy> occupancy(const Results& results) {
  const detail::ResultData& data = detail::data_of(results);
  if (data.heads.totals.empty()) return {};
  const std::size_t width = detail::HeadCounts::width(data.layout);
  const auto whole_years = static_cast<std::size_t>(data.elapsed.in_years() + detail::edge_tolerance);
  std::vector<Occupancy> states(width);
  for (std::size_t series = 0; series < width; ++series) {
    states[series] = {results.series()[series].model, series == 0 ? "alive" : results.series()[series].state};
    for (std::size_t time = 0; time <= whole_years; ++time)
      states[series].counts.push_back(data.heads.totals[time * width + series]);
  }
  return states;
}

CAUSEWAY_INLINE std::vector<PerPerson> per_person(const Results& results) {
  const detail::ResultData& data = detail::data_of(results);
  const double people = data.heads.totals.empty() ? static_cast<double>(data.simulants) : data.heads.totals.front();
  if (people == 0) return {};
  const detail::LivedTimes times(data);
  const detail::LivedTime all = times.total();
  std::vector<PerPerson> rows{{"years_lived", detail::all_causes, all.years / people}};
  if (times.knows_disability()) rows.push_back({"healthy_years", detail::all_causes, all.healthy_years / people});
  std::vector<std::string> causes;
  for (const Series& series : results.series()) {
    if (series.model.empty() || detail::contains(causes, series.cause)) continue;
    causes.push_back(series.cause);
    const Burden total = burden(results, series.cause);
    rows.push_back({"cases", series.cause, total.cases / people});
    rows.push_back({"deaths", series.cause, total.deaths / people});
  }
  rows.push_back({"deaths", detail::other_causes, all.other_deaths / people});
  rows.push_back({"deaths", detail::all_causes, all.deaths / people});
  return rows;
}

CAUSEWAY_INLINE std::vector<LifeExpectancy> life_table(const Results& results) {
  const detail::ResultData& data = detail::data_of(results);
  if (data.applied_discount) detail::fail("a life table is of undiscounted results");
  const detail::LivedTimes times(data);
  std::vector<LifeExpectancy> rows;
  for (const Sex sex : detail::sexes) {
    for (std::size_t year = 0; year < data.years(); ++year) {
      const LifeExpectancy blank{.sex = sex,
                                 .year = data.layout.start_year + static_cast<int>(year),
                                 .healthy_years = times.knows_disability() ? std::optional(0.0) : std::nullopt};
      detail::add_period_table(detail::life_table_bands(data.layout, times, year, sex), blank, rows);
    }
  }
  return rows;
}

}  // namespace causeway
