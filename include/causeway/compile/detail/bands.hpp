// Who is there at the start, by sex and age.
#pragma once

#include <causeway/compile/detail/compiled.hpp>
#include <causeway/compile/options.hpp>
#include <causeway/core/detail/search.hpp>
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
    if (bin.years.contains(year))
      groups.insert(std::ranges::find_if(groups, [&](const Bin& other) { return bin.ages.start < other.ages.start; }),
                    bin);
  }
  if (has_sex && groups.empty()) throw Error(describe_gap(population, sex, {}, {start_year + 0.0, start_year + 1.0}));
  return groups;
}

/// Everyone has one age. The sexes are as at that age in the population, of which they stand for one year's worth.
inline void add_one_age(const Table& population, const Options& options, Compiled& compiled) {
  const double age = options.ages->start;
  for (const Sex sex : sexes) {
    for (const Bin& group : groups_at_start(population, sex, compiled.start_year)) {
      if (!group.ages.contains(age) || group.value == 0 || options.sex.value_or(sex) != sex) continue;
      const Interval filled = filled_ages(group.ages);
      compiled.bands.push_back({sex, {age, age}, group.value / (filled.end - filled.start)});
    }
  }
  if (compiled.bands.empty()) fail("{} has no one of age {}", population.name(), age);
}

inline void add_age_range(const Table& population, const Options& options, Compiled& compiled) {
  Interval range = options.ages.value_or(Interval{population.age_edges().front(), infinity});
  range = {(std::max)(range.start, 0.0), (std::min)(range.end, options.exit_age.value_or(infinity))};
  for (const Sex sex : sexes) {
    if (options.sex.value_or(sex) != sex) continue;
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
      throw Error(describe_gap(population, sex, gap, {year, year + 1}));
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

inline void add_bands(const Demography& demography, const Options& options, Compiled& compiled) {
  const auto& ages = options.ages;
  if (ages && ages->start == ages->end && ages->start >= options.exit_age.value_or(infinity)) {
    fail("simulants cannot start at age {}, at or past the exit age", ages->start);
  }
  if (demography.population) {
    (ages && ages->start == ages->end ? add_one_age : add_age_range)(*demography.population, options, compiled);
    return;
  }
  if (!ages || !(ages->start >= 0 && ages->end <= (std::min)(oldest_age, options.exit_age.value_or(infinity)))) {
    fail(
        "simulants is {}, but the demography has no population to draw them from; give one, or Options::ages within 0 "
        "to 125 and the exit age",
        options.simulants);
  }
  for (const Sex sex : sexes) {
    if (options.sex.value_or(sex) == sex)
      compiled.bands.push_back({sex, *ages, static_cast<double>(options.simulants) / (options.sex ? 1 : 2)});
  }
}

/// Whether a grid's values in the start year differ by more than a tenth within some ages.
inline bool varies_within(const Grid& grid, Sex sex, Interval ages) {
  const auto row = grid.values.begin() + static_cast<std::ptrdiff_t>(grid.index(sex, 0, 0));
  const auto [least, most] =
      std::minmax_element(row + static_cast<std::ptrdiff_t>(bin_of(grid.ages, ages.start + edge_tolerance)),
                          row + static_cast<std::ptrdiff_t>(bin_of(grid.ages, ages.end - edge_tolerance)) + 1);
  return *most > 1.1 * *least;
}

/// Warns where the results depend on how people are spread within a wide group, which the inputs do not say.
inline void check_wide_groups(const Table& population, const Options& options, Compiled& compiled) {
  constexpr double last_gbd_group = 95;
  std::vector<const Grid*> grids{&compiled.all_cause_mortality};
  for (const CompiledModel& model : compiled.models) {
    for (const CompiledState& state : model.states) {
      if (state.prevalence) grids.push_back(&*state.prevalence);
      for (const Exit& exit : state.exits) grids.push_back(&exit.value);
    }
  }
  std::vector<std::string> groups;
  const Interval range = options.ages.value_or(Interval{});
  for (const Sex sex : sexes) {
    for (const Bin& bin : groups_at_start(population, sex, compiled.start_year)) {
      const Interval ages{(std::max)({bin.ages.start, range.start, 0.0}),
                          (std::min)({bin.ages.end, range.end, oldest_age})};
      if (ages.end - ages.start <= 5 + edge_tolerance || ages.start >= last_gbd_group || bin.value == 0) continue;
      if (!std::ranges::any_of(grids, [&](const Grid* grid) { return varies_within(*grid, sex, ages); })) continue;
      const Interval filled = filled_ages(bin.ages);
      const std::string text = fmt::format("from age {:g} (spread evenly up to {:g})", filled.start, filled.end);
      if (!contains(groups, text)) groups.push_back(text);
    }
  }
  if (groups.empty()) return;
  add_once(compiled.notes,
           {Note::Kind::warning, fmt::format("Rates vary inside the wide age groups of {} {}. If the real people are "
                                             "spread otherwise, the results are off; give finer groups.",
                                             population.name(), first_few(groups, 4))});
}

}  // namespace causeway::detail
