// How far a study's answer depends on what is done about inputs that disagree.
#pragma once

#include <causeway/analysis/burden.hpp>

#include <string>
#include <vector>

namespace causeway {

/// What one scenario averts of one cause on one baseline, as expected for the simulants on the central inputs.
struct AvertedOnBaseline {
  std::string baseline{};  ///< `as_given`, `calibrated` or `reconciled`.
  std::string scenario{};  ///< The scenario's name.
  std::string cause{};     ///< A cause's name, `other_causes` or `all_causes`.
  Burden averted{};        ///< Undiscounted.
};

/// Whether a cause's past rates account for its drift. Both ratios are of the prevalence that the rates as given reach,
/// after as many years as the inputs hold, to the input prevalence of the last year. So 1 is no gap.
struct PastTrend {
  std::string cause{};  ///< The cause's name.
  int first_year = 0;   ///< The first calendar year of its inputs.
  int last_year = 0;    ///< And the last.
  double held = 1;      ///< From the last year on, with that year's rates held.
  double followed = 1;  ///< From the first year to the last, with each year's rates.
};

/// What `StudyPlan::compare_baselines` adds to a study.
struct BaselineComparison {
  std::vector<AvertedOnBaseline> averted{};  ///< By baseline, scenario and cause.
  std::vector<PastTrend> trends{};           ///< For each cause whose prevalence is given for ten years or more.
};

}  // namespace causeway
