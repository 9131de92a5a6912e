// Death rates from counts of deaths and people.
#pragma once

#include <causeway/core/error.hpp>
#include <causeway/rates/detail/interpolate.hpp>
#include <causeway/rates/functions.hpp>
#include <causeway/rates/table.hpp>

#include <algorithm>
#include <cmath>
#include <optional>
#include <string>
#include <utility>
#include <vector>

namespace causeway::detail {

/// A table of counts, added up over whole bins. Empty where the bins do not fill `ages`.
inline std::optional<double> count_within(const Table& counts, Sex sex, Interval ages, double year) {
  const auto& edges = counts.age_edges();
  double total = 0;
  for (std::size_t bin = 0; bin + 1 < edges.size(); ++bin) {
    const double start = (std::max)(edges[bin], 0.0);
    if (!ages.contains(start + edge_tolerance)) continue;
    const auto value = counts.find(sex, start, year);
    if (!value) return std::nullopt;
    total += *value;
  }
  return total;
}

/// Counts cannot be added over ages if one bin spans another's edge: it would be counted once for each part.
inline void require_one_set_of_age_groups(const Table& counts) {
  const auto& edges = counts.age_edges();
  for (const Bin& bin : counts.bins()) {
    if (bin_of(edges, bin.ages.end) != bin_of(edges, bin.ages.start) + 1) {
      fail("{} holds counts, so it needs the same age groups for each sex and year; they differ at {}", counts.name(),
           describe_cell(bin));
    }
  }
}

/// The age edges that both tables have, with ages below 0 as 0 and past 125 as 125.
inline std::vector<double> shared_age_edges(const Table& a, const Table& b) {
  const auto clamped = [](double age) { return std::clamp(age, 0.0, oldest_age); };
  std::vector<double> shared;
  for (const double edge : a.age_edges()) {
    const auto matches = [&](double other) { return std::abs(clamped(other) - clamped(edge)) < edge_tolerance; };
    if (std::ranges::any_of(b.age_edges(), matches)) shared.push_back(clamped(edge));
  }
  return distinct_edges(std::move(shared));
}

/// Whether a dated table starts before another or ends after it.
inline bool has_years_beyond(const Table& table, const Table& other) {
  const double first = table.year_edges().front();
  const double last = table.year_edges().back();
  return (std::isfinite(first) && first < other.year_edges().front()) ||
         (std::isfinite(last) && last > other.year_edges().back());
}

/// Deaths over population. Where the two have different age groups, both are added up to the groups they share,
/// since dividing a count by the count of another group would be wrong. Years follow the deaths.
inline Table death_rate(const Table& deaths, const Table& population) {
  require_one_set_of_age_groups(deaths);
  require_one_set_of_age_groups(population);
  const std::string name = deaths.name() + " / " + population.name();
  const std::vector<double> ages = shared_age_edges(deaths, population);
  std::vector<double> years = deaths.year_edges();
  for (const double edge : population.year_edges()) {
    if (deaths.year_edges().front() < edge && edge < deaths.year_edges().back()) years.push_back(edge);
  }
  years = distinct_edges(std::move(years));
  const std::vector<double> mid_years = midpoints(years);

  const double last_death_age = (std::min)(deaths.age_edges().back(), oldest_age);
  const double last_living_age = (std::min)(population.age_edges().back(), oldest_age);
  if (ages.size() < 2 || ages.back() + edge_tolerance < (std::min)(last_death_age, last_living_age)) {
    fail("{}: their age groups do not line up, so the counts cannot be divided; give the rate as csmr_c...", name);
  }
  std::vector<Bin> bins;
  for (std::size_t year = 0; year < mid_years.size(); ++year) {
    for (const Sex sex : sexes) {
      for (std::size_t age = 0; age + 1 < ages.size(); ++age) {
        Bin bin{sex, {ages[age], ages[age + 1]}, {years[year], years[year + 1]}};
        const auto died = count_within(deaths, sex, bin.ages, mid_years[year]);
        const auto lived = count_within(population, sex, bin.ages, mid_years[year]);
        if (!died || !lived) continue;
        if (*died > 0 && *lived == 0) fail("{}: {} deaths but no people for {}", name, *died, describe_cell(bin));
        bin.value = *died == 0 ? 0 : *died / *lived;
        bins.push_back(bin);
      }
    }
  }
  return {name, std::move(bins), deaths.source()};
}

}  // namespace causeway::detail
