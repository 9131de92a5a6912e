// Weighted sums over the cells of results, and the weights that standardise them by age.
#pragma once

#include <causeway/core/detail/search.hpp>
#include <causeway/core/error.hpp>
#include <causeway/rates/table.hpp>
#include <causeway/results/detail/cells.hpp>
#include <causeway/results/results.hpp>

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <utility>
#include <vector>

namespace causeway::detail {

/// Results with one cell, which holds each series' sum over all cells times `weight(cell)`.
template <class Weight>
Results weighted_sum(const Results& results, const Weight& weight) {
  const ResultData& data = data_of(results);
  ResultData sum{data.layout, data.elapsed};
  sum.layout.ages = sum.layout.age_groups = {0};
  sum.layout.groups.clear();
  sum.values.resize(sum.layout.year_size());
  for (const ResultCell& cell : cells_of(data)) {
    const double factor = weight(cell);
    for (std::size_t series = 0; series < data.layout.series.size(); ++series)
      sum.values[series] += factor * cell.value(data, series);
  }
  return Results(std::move(sum));
}

/// The starts of the age groups that are made of whole groups of both the results and the standard.
inline std::vector<double> shared_age_groups(const Layout& layout, const Table& standard) {
  const auto inside = [](double age) { return age > 0 && age < oldest_age; };
  std::vector<double> starts{0};
  for (const double edge : standard.age_edges()) {
    const double group_start = layout.age_groups[bin_of(layout.age_groups, edge + edge_tolerance)];
    if (inside(edge) && std::abs(group_start - edge) <= edge_tolerance) starts.push_back(group_start);
  }
  if (starts.size() == 1 && std::ranges::any_of(standard.age_edges(), inside))
    fail("the age groups of {} share no edge with those of the results; set Options::age_groups", standard.name());
  return starts;
}

/// Tables often close their last age group at 100, so ages that reach it count as running to the end of life.
inline constexpr double last_tabled_age = 100;

/// "ages 20 to 60", "ages from 20" or "age 25".
inline std::string describe_ages(Interval ages) {
  if (ages.start == ages.end) return fmt::format("age {:g}", ages.start);
  return describe_interval("age", {(std::max)(ages.start, 0.0), ages.end < oldest_age ? ages.end : infinity});
}

/// The part of the results that `filter` chooses by group, sex, age and year, as rates for each `unit` person-years
/// of the standard population. Its one note, if any, warns of ages of the standard at which no one lived.
inline Results standardised(const Results& results, const Table& standard, const Filter& filter, double unit) {
  const ResultData& data = data_of(results);
  const Layout& layout = data.layout;
  const std::vector<double> starts = shared_age_groups(layout, standard);
  const std::vector<Bin>& bins = standard.bins();
  const bool by_sex = std::ranges::any_of(bins, [](const Bin& bin) { return bin.sex.has_value(); });
  const auto stratum = [&](Sex sex, double age) {
    return 2 * bin_of(starts, age + edge_tolerance) + (by_sex ? index_of(sex) : 0);
  };
  const auto chosen = [&](const ResultCell& cell) {
    return (filter.group.empty() || filter.group == layout.groups[cell.group]) &&
           filter.sex.value_or(cell.sex) == cell.sex && filter.year.value_or(cell.year) == cell.year &&
           filter.ages.contains((cell.ages.start + cell.ages.end) / 2);
  };

  const Series everyone{Measure::person_time, all_causes};
  const auto lived = index_of(layout.series, everyone);
  std::vector<double> person_time(2 * starts.size());
  Interval covered{infinity, 0};
  for (const ResultCell& cell : cells_of(data)) {
    if (!chosen(cell) || cell.value(data, lived) == 0) continue;
    person_time[stratum(cell.sex, cell.ages.start)] += cell.value(data, lived);
    covered = {(std::min)(covered.start, cell.ages.start), (std::max)(covered.end, cell.ages.end)};
  }

  const std::vector<double>& years = standard.year_edges();
  const double year = std::clamp(layout.start_year + edge_tolerance, years.front(), years.back() - edge_tolerance);
  std::vector<double> weights(person_time.size());
  double total = 0;
  bool partial = false;
  for (const Bin& bin : bins) {
    if (!bin.years.contains(year) || bin.value == 0) continue;
    partial |= (std::max)(bin.ages.start, 0.0) < covered.start || bin.ages.start >= covered.end ||
               (covered.end < last_tabled_age && bin.ages.end > covered.end);
    for (const Sex sex : sexes) {
      const std::size_t at = stratum(sex, bin.ages.start);
      if (bin.sex.value_or(sex) != sex || person_time[at] == 0) continue;
      const double people = bin.sex ? bin.value : bin.value / 2;
      weights[at] += people;
      total += people;
    }
  }
  if (!(total > 0)) fail("{} has no one at the ages that were lived", standard.name());
  ResultData rates = data_of(weighted_sum(results, [&](const ResultCell& cell) {
    const std::size_t at = stratum(cell.sex, cell.ages.start);
    return chosen(cell) && weights[at] > 0 ? unit * weights[at] / total / person_time[at] : 0;
  }));
  if (partial) {
    rates.notes.push_back(
        {Note::Kind::warning,
         fmt::format(
             "The age-standardised rates cover only {}, because no one in the run lived at the other ages of {}. "
             "They cannot be compared with rates for all ages.",
             describe_ages(covered), standard.name())});
  }
  return Results(std::move(rates));
}

}  // namespace causeway::detail
