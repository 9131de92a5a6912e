// Finds unknown inputs from observed targets: priors and the solver give draws of the posterior.
#pragma once

#include <causeway/core/detail/build.hpp>
#include <causeway/study/run_study.hpp>

#include <cstddef>
#include <functional>
#include <optional>
#include <string>
#include <vector>

namespace causeway {

/// An observation that the baseline should reproduce, with a normal error.
struct FitTarget {
  /// One of these, where rates are per person-year of the living, over the year that ends at `time`:
  /// - `survival`: the share of those at the start who are alive.
  /// - `prevalence:MODEL:STATE`: a share of the living. `A+B` adds states, and `B/A+B` is B's share of A and B.
  /// - `incidence:MODEL:FROM:TO`: the rate of a transition.
  /// - `deaths:CAUSE`: the death rate of a cause, of `other_causes` or of `all_causes`.
  std::string what{};
  double time = 0;           ///< Years since the start.
  double value = 0;          ///< What was observed.
  double se = 0;             ///< Its standard error; above 0.
  std::optional<Sex> sex{};  ///< By default, both.
  Interval ages{};           ///< In years, when observed; for `survival`, at the start. By default, all.
};

/// What the targets say of one input. Values are in its own unit.
struct FittedInput {
  std::string name{};    ///< As its prior names it.
  Estimate prior{};      ///< Its mean and 95% interval before the fit.
  Estimate posterior{};  ///< And after.
  double best = 0;       ///< Its value in the best fit.
  bool pinned = false;   ///< Whether the targets at least halve its spread.
};

/// A target beside the model's value for it.
struct FittedTarget {
  FitTarget target{};    ///< As given.
  Estimate posterior{};  ///< The model's mean and 95% interval over the draws.
  double best = 0;       ///< The model's value in the best fit.
};

/// What `fit` returns. The best fit is the one that misses the targets least, among the values that the priors allow.
struct Fit {
  /// The inputs with equally weighted draws of each fitted one, for a study whose plan no longer has their priors.
  Inputs inputs{};
  std::vector<FittedInput> parameters{};  ///< In the order of the priors.
  std::vector<FittedTarget> targets{};    ///< In the order given.
  double chi_square = 0;                  ///< The best fit's sum of squared misses, each in standard errors.
  double effective_size = 0;              ///< How many independent draws the sample behind the draws is worth.
  std::size_t runs = 0;                   ///< How many sets of values were tried.
  bool converged = false;                 ///< Whether the sample is enough for the draws, with no good fit left out.
  std::vector<Note> notes{};              ///< Those of the model, and warnings about the fit.
};

/// Fits the baseline of a study to `targets`, by incremental mixture importance sampling on the solver's expected
/// values. The priors are `plan.uncertain`, and `plan.draws` draws come back, or 1000 if that is 0. Each run lasts
/// until the last target, whatever `plan.length` is. Inputs with draws of their own are held at their means.
///
/// The result depends on `plan.options.seed` and not on the threads. `progress` is called on the caller's thread with
/// a rough share done, from 0 to 1. Values for which the model throws `Error` are taken as impossible, with a warning.
/// Throws `Error` for a target that the run cannot give, and for a plan that calibrates, reconciles or is a shard.
Fit fit(const Inputs& inputs, const Designer& designer, const StudyPlan& plan, const std::vector<FitTarget>& targets,
        const std::function<void(double)>& progress = {});

namespace detail {

/// As messages and tables name it: "survival at 10 years, male".
std::string describe(const FitTarget& target);

}  // namespace detail
}  // namespace causeway

#ifndef CAUSEWAY_COMPILED
#include <causeway/study/detail/fitting/fit.ipp>
#endif
