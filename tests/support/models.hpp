#pragma once

// Small made-up models whose answers can be worked out by hand.

#include <causeway/model/cause.hpp>
#include <causeway/model/demography.hpp>
#include <support/catch.hpp>

namespace support {

enum class Illness : std::uint8_t { well, ill };
enum class Attack : std::uint8_t { well, acute, post };

/// A table with one value for each of the age groups that `edges` bound.
inline cw::Table by_age(const std::vector<double>& edges, const std::vector<double>& values,
                        const std::string& name = "by_age") {
  std::vector<cw::Bin> bins;
  for (std::size_t bin = 0; bin < values.size(); ++bin) {
    bins.push_back({.ages{edges[bin], edges[bin + 1]}, .value = values[bin]});
  }
  return {name, bins};
}

/// A table with one value for each year from 2020.
inline cw::Table by_year(const std::vector<double>& values, const std::string& name = "by_year") {
  std::vector<cw::Bin> bins;
  double year = 2020;
  for (const double value : values) {
    bins.push_back({.years{year, year + 1}, .value = value});
    ++year;
  }
  return {name, bins};
}

/// As many women as men, spread evenly over some ages.
inline cw::Demography cohort(const cw::Rate& mortality = 0.0, cw::Interval ages = {40, 50}) {
  return {.mortality = mortality, .population = by_age({ages.start, ages.end}, {1000}, "population")};
}

/// Well, then ill until death. It takes nothing out of the background.
inline cw::Cause illness(const cw::Rate& onset, const cw::Rate& emr = 0.0, const cw::Rate& prevalence = 0.0,
                         const cw::Rate& weight = 0.0, const std::string& name = "illness") {
  using enum Illness;
  const cw::Model model{name, cw::state<well>("well"),
                        cw::state<ill>("ill").prevalence(prevalence).excess_mortality(emr).disability(weight),
                        cw::at_rate<well, ill>(onset)};
  return {{name}, 0.0, {model}};
}

/// Attacks that recur, each with an acute stay.
inline cw::Cause attacks(const cw::Rate& onset, const cw::Rate& acute_emr = 0.0, const cw::Rate& acute_prevalence = 0.0,
                         const cw::Stay& stay = cw::days(28)) {
  using enum Attack;
  const cw::Model model{
      "attacks",
      cw::state<well>("well"),
      cw::state<acute>("acute").prevalence(acute_prevalence).excess_mortality(acute_emr).disability(0.4),
      cw::state<post>("post").disability(0.1),
      cw::at_rate<well, acute>(onset),
      cw::after<acute, post>(stay),
      cw::at_rate<post, acute>(onset),
  };
  return {{"attacks"}, 0.0, {model}};
}

}  // namespace support
