// The population that causes act on.
#pragma once

#include <causeway/core/detail/build.hpp>
#include <causeway/core/note.hpp>
#include <causeway/model/cause.hpp>
#include <causeway/rates/functions.hpp>
#include <causeway/rates/rate.hpp>

#include <optional>
#include <vector>

namespace causeway {

/// Years of life left at each age in the GBD 2019 reference life table (Institute for Health Metrics and Evaluation):
/// linear between its ages and flat past 95.
Rate reference_life_expectancy();

/// The population that causes act on.
struct Demography {
  /// Deaths from all causes per person-year. Each simulated cause's own mortality is taken out of it.
  Rate mortality = 0.0;
  /// People in each bin. Not needed when the caller adds all the simulants.
  std::optional<Table> population{};
  /// Years of life lost by a death at each age.
  Rate life_expectancy = reference_life_expectancy();
  /// Carried into the results.
  std::vector<Note> notes{};
  /// If not empty, their mortality is taken out in place of that of the run's own causes. A scenario that changes a
  /// cause's rates so keeps the background mortality of its baseline. Links are corrected by their prevalences.
  std::vector<Cause> baseline_causes{};
  /// YLDs of all causes per person-year, from 0 to 1. The part that the causes do not explain counts in healthy years.
  std::optional<Rate> disability{};
  /// The causes' deaths per person-year, to take out of `mortality` in place of their own. `hold_all_causes` sets it.
  std::optional<Rate> modelled_mortality{};
  /// Their YLDs per person-year, to take out of `disability` in place of what their prevalences give. Likewise.
  std::optional<Rate> modelled_disability{};
};

}  // namespace causeway

#ifndef CAUSEWAY_COMPILED
#include <causeway/model/detail/demography.ipp>
#endif
