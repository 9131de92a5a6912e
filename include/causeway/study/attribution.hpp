// What a run says of its risks: how exposed people are, and how much burden would go with each risk.
#pragma once

#include <causeway/core/detail/build.hpp>
#include <causeway/study/study.hpp>

#include <optional>
#include <string>
#include <vector>

namespace causeway {

/// The exposure of the living in one cell, after any changes, as a mean over their person-years.
struct MeanExposure {
  std::string risk{};      ///< Its name.
  std::string category{};  ///< Empty unless the risk has categories.
  Sex sex = Sex::female;   ///< The cell's sex.
  Interval ages{};         ///< Its age group, in years.
  int year = 0;            ///< Its calendar year.
  double value = 0;        ///< In the exposure's unit, or the category's share from 0 to 1.
  double person_time = 0;  ///< The years that it is a mean over, by which to pool cells.
};

/// For each risk, category and cell in which anyone lived. The caller's groups are pooled.
std::vector<MeanExposure> mean_exposures(const Results& results);

/// One measure of one cause in one cell, as it was and with a risk at its lowest. Counts are of the simulants.
struct Attribution {
  std::string risk{};         ///< Its name, or `all_risks`.
  std::string measure{};      ///< `incidence`, which counts new cases, `deaths`, `ylls`, `ylds` or `dalys`.
  std::string cause{};        ///< A cause's name, `other_causes` or `all_causes`.
  Sex sex = Sex::female;      ///< The cell's sex.
  Interval ages{};            ///< Its age group, in years.
  int year = 0;               ///< Its calendar year.
  double actual = 0;          ///< In the run, undiscounted.
  double counterfactual = 0;  ///< Had the risk been at its lowest since the run began.

  /// The share that would go, `1 - counterfactual / actual`. It is below 0 where survivors bring more, and empty where
  /// the run has none. To pool cells, add their counts first.
  [[nodiscard]] std::optional<double> fraction() const {
    return actual > 0 ? std::optional(1 - counterfactual / actual) : std::nullopt;
  }
};

/// For each of the run's `counterfactuals`, cause, measure and cell in which either count is above 0.
std::vector<Attribution> attributable(const Run& run);

}  // namespace causeway

#ifndef CAUSEWAY_COMPILED
#include <causeway/study/detail/attribution.ipp>
#endif
