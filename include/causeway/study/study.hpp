// What a study is asked to do, and what it gives: scenarios, draws, their runs and the decision.
#pragma once

#include <causeway/analysis/calibrate.hpp>
#include <causeway/analysis/consistency.hpp>
#include <causeway/analysis/decision.hpp>
#include <causeway/analysis/reconcile.hpp>
#include <causeway/analysis/validation.hpp>
#include <causeway/compile/options.hpp>
#include <causeway/core/detail/build.hpp>
#include <causeway/model/cause.hpp>
#include <causeway/rates/inputs.hpp>
#include <causeway/results/results.hpp>
#include <causeway/study/baselines.hpp>
#include <causeway/study/detail/study_source.hpp>
#include <causeway/study/distribution.hpp>

#include <cstddef>
#include <optional>
#include <string>
#include <vector>

namespace causeway {

/// A change to the baseline. It runs on the baseline's random numbers, adjustments, background mortality and correction
/// for links.
struct Scenario {
  std::string name{};                 ///< As the results name it. One named `baseline` changes the baseline alone.
  std::vector<Scale> scales{};        ///< The rates that it multiplies.
  std::vector<Value> values{};        ///< Its own costs and utilities, besides or in place of those of all scenarios.
  std::vector<Schedule> schedules{};  ///< Its own scheduled transitions.
  std::vector<Link> links{};          ///< Its own links, each in place of one between the same state and rate.
  std::vector<ExposureChange> changes{};  ///< Its own changes to exposures.
};

/// Everything that the `causeway` program's flags can ask for.
struct StudyPlan {
  /// Of every run, but for `scales`, which make the scenario `intervention`.
  Options options{};
  std::vector<std::string> causes{};       ///< As `gbd_causes` takes them: GBD's names, `all`, or none.
  Duration length = years(20);             ///< Of each run. The last step is cut to end there.
  Duration step = days(28);                ///< It changes no result.
  bool expected = false;                   ///< Use `expect` in place of the stepper.
  bool approximate = false;                ///< Apply `approximate` to the inputs.
  bool calibrate = false;                  ///< Apply `calibrate` to the causes, in each draw.
  std::size_t draws = 0;                   ///< Run each of the first this many draws; 0 runs their mean.
  bool shard_by_draws = false;             ///< `options.shard` takes a part of the draws, not of the simulants.
  double tolerance = 0.1;                  ///< For `validate`.
  std::vector<std::string> input_files{};  ///< For the record only.
  std::string location{};                  ///< For the record only.
  bool reconcile = false;                  ///< Apply `reconcile` to the causes, in each draw.
  std::vector<Scenario> scenarios{};       ///< Each is run beside the baseline.
  std::vector<Distribution> uncertain{};   ///< Inputs whose draws are sampled, keyed by name and `options.seed`.
  /// Keep only the cost and effect of each draw. `Study::runs` then has each scenario on the central inputs.
  bool totals_only = false;
  bool one_way = false;                  ///< Also run each uncertain input at the ends of its 95% interval.
  bool decide_by_dalys = false;          ///< Decide by DALYs averted even where the runs have QALYs.
  std::optional<double> threshold{};     ///< The most that one would pay for a QALY, or for a DALY averted.
  int batches = 20;                      ///< Simulants run in this many parts, for Monte Carlo errors; 1 gives none.
  std::vector<std::string> renamings{};  ///< For the record only: how columns and keys of the files were renamed.
  /// Make no `Run::counterfactuals`, each of which takes as long as its scenario. `totals_only` makes none either.
  bool skip_attribution = false;
  /// For the record only: a study file that states it, which the report shows and `study_as_run.toml` keeps.
  std::string study_file{};
  bool lifetime = false;           ///< Run until the cohort has died. The study's plan then has that `length`.
  bool hold_all_causes = false;    ///< Apply `hold_all_causes` to the demography, in each draw.
  bool compare_baselines = false;  ///< Also solve each scenario on the rates as given, calibrated and reconciled.
};

/// A run again, on the same random numbers, with a risk at its lowest for everyone from the start and with no lag.
struct Counterfactual {
  std::string risk;  ///< Its name, or `all_risks` for all that have a lowest.
  Results results;   ///< What would have happened.
};

/// One scenario on one draw.
struct Run {
  Results results;                    ///< Its results.
  std::string scenario = "baseline";  ///< Its scenario's name.
  std::optional<std::size_t> draw{};  ///< Counted from 0; empty for a run on the mean.
  /// For each risk that has a lowest exposure, and then for all of them; `attributable` reads these.
  std::vector<Counterfactual> counterfactuals{};
};

/// Runs with what is known about them, ready for `write_study`. `run_study` makes one; for runs that you made yourself,
/// fill in the first three fields.
struct Study {
  StudyPlan plan{};                          ///< How the runs were made.
  std::vector<Cause> causes{};               ///< For their diagrams.
  std::vector<Run> runs{};                   ///< By draw, then by scenario with the baseline first.
  std::optional<Validation> validation{};    ///< Of the first run.
  std::optional<Calibration> calibration{};  ///< Of the first run.
  detail::StudySource source{};              ///< For the library's own use.
  /// The baseline and then the others, each with all that acts in its first run, and with states named by text.
  std::vector<Scenario> scenarios{};
  std::optional<Reconciliation> reconciliation{};  ///< Of the first run.
  std::vector<Consistency> consistency{};          ///< Of the first run's inputs, before any adjustment.
  /// Where there are costs and several scenarios: each one's cost and effect for a simulant, discounted as planned.
  std::optional<Decision> decision{};
  /// By scenario, the Monte Carlo standard error of what it averts of all causes, as a mean over the draws of `runs`.
  /// Empty for expected values.
  std::vector<Burden> averted_errors{};
  std::optional<BaselineComparison> baselines{};  ///< If the plan compares them. Of shards, only the first has it.

  /// The notes of all runs, each once. One from a later draw names it, or is only counted if it is like another.
  [[nodiscard]] std::vector<Note> notes() const;
};

}  // namespace causeway

#ifndef CAUSEWAY_COMPILED
#include <causeway/study/detail/study.ipp>
#endif
