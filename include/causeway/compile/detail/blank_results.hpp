// What both engines put in their results besides the counts.
#pragma once

#include <causeway/compile/detail/compiled.hpp>
#include <causeway/compile/options.hpp>
#include <causeway/core/detail/hash.hpp>
#include <causeway/results/detail/result_data.hpp>

#include <bit>

namespace causeway::detail {

/// Never 0. Like a fingerprint, it takes numbers to single precision.
inline std::uint64_t population_hash(const Options& options, const Compiled& compiled) {
  std::uint64_t hash = 0;
  const auto add = [&](const std::vector<double>& numbers) {
    for (const double number : numbers)
      hash = hash_with(hash, std::uint64_t{std::bit_cast<std::uint32_t>(static_cast<float>(number))});
  };
  add({options.exit_age.value_or(0)});
  for (const Band& band : compiled.bands)
    add({static_cast<double>(band.sex), band.ages.start, band.ages.end, band.people});
  if (const auto& births = compiled.birth_rate; births && !births->is_zero()) {
    for (const auto* numbers : {&births->ages, &births->years, &births->values}) add(*numbers);
    add({options.male_birth_share});
  }
  return hash | 1;
}

/// A run's results with everything but the values.
inline ResultData blank_results(const Options& options, const Compiled& compiled, Duration elapsed) {
  ResultData data{compiled.layout, elapsed, options.simulants, compiled.people(), compiled.notes};
  data.population_hash = population_hash(options, compiled);
  data.discount = options.discount;
  data.age_resolution = options.resolution.age;
  data.year_resolution = options.resolution.year;
  const auto start = static_cast<double>(compiled.start_year);
  add_each_once(data.notes, compiled.coverage.notes({start, start + elapsed.in_years()}));
  for (int year = 0; compiled.background_disability && year < elapsed.in_years(); ++year) {
    for (const Sex sex : sexes) {
      for (const double age : compiled.layout.ages)
        data.background_disability.push_back(
            compiled.background_disability->at(sex, age + edge_tolerance, start + year + 0.5));
    }
  }
  if (const auto& cycles = compiled.cycles;
      cycles && elapsed.in_years() > cycles->start_of(cycles->cycle_at(elapsed.in_years())) + edge_tolerance) {
    data.notes.push_back({Note::Kind::warning,
                          "The run ends within a cycle. For the matrix's own figures, run for a "
                          "whole number of cycles."});
  }
  return data;
}

/// Fills in one cell's deaths and YLLs of all causes from their parts.
template <class Number>
void add_up_deaths(const Compiled& compiled, Number* cell) {
  const TotalSeries& totals = compiled.totals;
  const auto& series = compiled.layout.series;
  for (const std::size_t total : {totals.deaths, totals.ylls}) {
    for (std::size_t part = total + 1; part < series.size() && series[part].measure == series[total].measure; ++part) {
      cell[total] += cell[part];
    }
  }
}

}  // namespace causeway::detail
