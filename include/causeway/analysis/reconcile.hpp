// Adjusting rates so that a baseline run keeps the inputs' prevalence and deaths.
#pragma once

#include <causeway/analysis/calibrate.hpp>
#include <causeway/compile/options.hpp>
#include <causeway/core/detail/build.hpp>
#include <causeway/model/cause.hpp>
#include <causeway/model/demography.hpp>
#include <causeway/rates/inputs.hpp>

#include <optional>
#include <string>
#include <vector>

namespace causeway {

/// The price of reconciling one cause, in one sex and age group or in all. Counts are of the expected baseline's
/// simulants, over the whole run.
struct Adjustment {
  std::string cause{};       ///< The cause's name.
  std::optional<Sex> sex{};  ///< Empty where sexes and ages are pooled.
  Interval ages{};           ///< An age group, in years; unbounded where they are pooled.
  double cases = 0;          ///< New cases, in all the cause's models.
  double input_cases = 0;    ///< The new cases that the inputs' incidence gives over the same person-time.
  double deaths = 0;         ///< Deaths from the cause.
  double input_deaths = 0;   ///< The deaths that the inputs' EMRs give over the same person-time.
  double balancing = 0;      ///< Moves along the cause's balancing flows.

  /// How far incidence moved: 2 is twice the input. Empty where the inputs have no new cases.
  [[nodiscard]] std::optional<double> incidence_ratio() const { return over(cases, input_cases); }
  /// How far the EMRs moved, likewise. Empty where the inputs' EMRs give no deaths.
  [[nodiscard]] std::optional<double> emr_ratio() const { return over(deaths, input_deaths); }
  /// Balancing moves for each new case. Empty where there are no new cases.
  [[nodiscard]] std::optional<double> balancing_per_case() const { return over(balancing, cases); }

 private:
  static std::optional<double> over(double above, double below) {
    return below > 0 ? std::optional(above / below) : std::nullopt;
  }
};

/// What `reconcile` returns.
struct Reconciliation {
  /// The causes to run: rates scaled, balancing flows added, and notes on what was done and what was not met.
  std::vector<Cause> causes{};
  /// All that was changed, by sex, age group and year. `adjusted` applies it again.
  /// - `onset_factor_MODEL_FROM_TO` and `emr_factor_CAUSE` are ratios to the input rates, so 1 is no change. So are
  ///   `incidence_factor_MODEL` and `supply_factor_MODEL_STATE`, as in `Calibration`.
  /// - `balancing_rate_MODEL_FROM_TO` is a rate, per person-year in `FROM`.
  Inputs factors{};
  /// The cells whose prevalence or deaths could not be met.
  std::vector<Unmet> unmet{};
  /// For each cause: the pooled row, then each sex and age group that has cases, deaths or balancing moves.
  std::vector<Adjustment> adjustments{};
};

/// Adjusts rates by sex, age group and year, so that for `length` the expected baseline holds each state's prevalence
/// and each cause's deaths to the inputs. EMRs are scaled; a state with too few people gets more entries, and one with
/// too many a balancing flow out. Inputs that already agree are left as they are. It works on the whole baseline run,
/// so `options.scales` and `options.shard` are ignored. Throws `Error` if the causes are reconciled already.
Reconciliation reconcile(Options options, const Demography& demography, const std::vector<Cause>& causes,
                         Duration length);

}  // namespace causeway

#ifndef CAUSEWAY_COMPILED
#include <causeway/analysis/detail/calibration/reconcile.ipp>
#endif
