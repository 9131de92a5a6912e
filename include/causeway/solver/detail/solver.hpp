// The solver as calibrating and reconciling use it: expected values, a calendar year at a time.
#pragma once

#include <causeway/compile/detail/compiled.hpp>
#include <causeway/compile/options.hpp>
#include <causeway/core/detail/build.hpp>
#include <causeway/results/detail/result_data.hpp>
#include <causeway/solver/detail/adjustments.hpp>

#include <memory>
#include <vector>

namespace causeway::detail {

struct SolverSetup;
class SolverRun;

/// The length of a run in years, to the whole minute as the stepper has it. Throws if the solver cannot do the run.
double solvable_length(const Options& options, const Compiled& compiled, Duration length);

/// What every solution of one run shares. It refers to its arguments.
struct SolverPlan {
  SolverPlan(const Options& run_options, const Compiled& tables, double run_length);

  const Options& options;
  const Compiled& compiled;
  double length;  ///< In years.
  std::shared_ptr<const SolverSetup> setup;
};

/// A solution at a fixed, moderate step, so that it changes smoothly with the adjustments. A copy can try a year
/// without committing to it.
class Solver {
 public:
  explicit Solver(const SolverPlan& plan);
  Solver(const Solver& other);
  Solver(Solver&& other) noexcept;
  Solver& operator=(const Solver& other);
  Solver& operator=(Solver&& other) noexcept;
  ~Solver();

  [[nodiscard]] bool finished() const { return year_ >= plan_->length; }

  /// The next year's part of the results. The first call also sets the start, by the adjusted rates.
  std::vector<double> next_year(const Adjustments& adjustments);

  /// How many are in each person-time series at the end of the last year, laid out as one year of results.
  [[nodiscard]] std::vector<double> standing() const;

 private:
  const SolverPlan* plan_;
  int year_ = 0;
  std::vector<SolverRun> runs_;  ///< At one step and at half of it.
};

/// Fills in a whole run's values, with ever shorter steps until they settle.
void solve(const SolverPlan& plan, ResultData& data);

}  // namespace causeway::detail

#ifndef CAUSEWAY_COMPILED
#include <causeway/solver/detail/solver.ipp>
#endif
