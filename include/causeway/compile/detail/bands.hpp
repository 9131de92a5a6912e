#pragma once

#include <causeway/compile/detail/compiled.hpp>
#include <causeway/compile/options.hpp>
#include <causeway/model/demography.hpp>

#include <algorithm>
#include <cmath>
#include <vector>

namespace causeway::detail {

inline int start_year_of(const Options& options, const Demography& demography) {
  if (options.start_year) return *options.start_year;
  const double first = demography.population ? demography.population->year_edges().front() : -infinity;
  return std::abs(first) < 1e6 ? static_cast<int>(std::floor(first)) : 2020;
}

/// The ages that a group's people are spread over. An open-ended old group fills only its first five years.
inline Interval filled_ages(Interval group) {
  const double start = (std::max)(group.start, 0.0);
  const double end = (std::min)(group.end, oldest_age);
  return {start, is_open_old_group({start, end}) ? (std::min)(start + 5, end) : end};
}

/// One sex's groups in the start year, youngest first.
inline std::vector<Bin> groups_at_start(const Table& population, Sex sex, int start_year) {
  const double year = std::clamp(start_year + edge_tolerance, population.year_edges().front() + edge_tolerance,
                                 population.year_edges().back() - edge_tolerance);
  std::vector<Bin> groups;
  bool has_sex = false;
  for (const Bin& bin : population.bins()) {
    if (bin.sex.value_or(sex) != sex) continue;
    has_sex = true;
    if (bin.years.contains(year)) groups.push_back(bin);
  }
  if (has_sex && groups.empty())
    fail("{} has a gap: no value for {} in {}", population.name(), to_string(sex), start_year);
  std::sort(groups.begin(), groups.end(), [](const Bin& a, const Bin& b) { return a.ages.start < b.ages.start; });
  return groups;
}

inline void add_bands(const Table& population, const Options& options, Compiled& compiled) {
  Interval range = options.ages.value_or(Interval{population.age_edges().front(), infinity});
  range = {(std::max)(range.start, 0.0), (std::min)(range.end, options.exit_age.value_or(infinity))};
  for (const Sex sex : sexes) {
    const std::vector<Bin> groups = groups_at_start(population, sex, compiled.start_year);
    if (groups.empty()) {
      add_once(compiled.notes, {Note::Kind::warning, fmt::format("{} has no {} rows, so no simulant starts as {}.",
                                                                 population.name(), to_string(sex), to_string(sex))});
      continue;
    }
    double covered = range.start;
    const auto require_cover_to = [&](double age) {
      const Interval gap{covered, (std::min)(age, range.end)};
      if (gap.end - gap.start <= edge_tolerance) return;
      const auto year = static_cast<double>(compiled.start_year);
      fail("{} has a gap: no value for {}", population.name(), describe_cell(sex, gap, {year, year + 1}));
    };
    for (const Bin& group : groups) {
      require_cover_to(group.ages.start);
      covered = (std::max)(covered, group.ages.end);
      const Interval filled = filled_ages(group.ages);
      const Interval part{(std::max)(filled.start, range.start), (std::min)(filled.end, range.end)};
      if (part.end <= part.start || group.value == 0) continue;
      compiled.bands.push_back({sex, part, group.value * (part.end - part.start) / (filled.end - filled.start)});
    }
    require_cover_to((std::min)(population.age_edges().back(), oldest_age));
  }
  if (compiled.bands.empty()) fail("{} has no one of {}", population.name(), describe_interval("age", range));
}

}  // namespace causeway::detail
