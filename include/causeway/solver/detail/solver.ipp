// Combines solutions at several lengths of step into results, and judges their error.
#pragma once

#include <causeway/compile/detail/blank_results.hpp>
#include <causeway/solver/detail/solver.hpp>
#include <causeway/solver/detail/solver_run.hpp>

#include <algorithm>
#include <chrono>
#include <cmath>
#include <memory>

namespace causeway::detail {

/// Richardson's extrapolation from steps of one length and of half that, for an error that falls by `ratio`.
inline std::vector<double> extrapolated(const std::vector<double>& coarse, std::vector<double> fine, double ratio) {
  for (std::size_t index = 0; index < fine.size(); ++index) fine[index] += (fine[index] - coarse[index]) / (ratio - 1);
  return fine;
}

/// Extrapolation can leave a hair below 0 where there is next to no one.
inline void remove_negatives(const Compiled& compiled, double* cell) {
  for (const Charge& cost : compiled.costs) {
    if (cell[cost.source] <= 0) cell[cost.series] = 0;
  }
  bool any = false;
  for (std::size_t series = 0; series < compiled.layout.series.size(); ++series) {
    const Measure measure = compiled.layout.series[series].measure;
    if (cell[series] >= 0 || measure == Measure::qalys || measure == Measure::costs) continue;
    cell[series] = 0;
    any = true;
  }
  for (std::size_t model = 0; any && model < compiled.models.size(); ++model) {
    double years = next_to_nothing;
    for (const CompiledState& state : compiled.models[model].states) years += cell[state.time_series];
    for (const CompiledState& state : compiled.models[model].states)
      cell[state.time_series] *= cell[compiled.totals.person_time] / years;
  }
}

/// Adds up the totals in each cell of some values.
inline void add_totals(const Compiled& compiled, std::vector<double>& values) {
  const TotalSeries& totals = compiled.totals;
  for (std::size_t first = 0; first < values.size(); first += compiled.layout.series.size()) {
    double* cell = &values[first];
    if (cell[totals.person_time] == 0) continue;
    remove_negatives(compiled, cell);
    add_up_deaths(compiled, cell);
    for (const Charge& cost : compiled.costs) cell[totals.costs] += cell[cost.series];
    if (totals.ylds == none) continue;
    // Where disabilities hardly overlap, the solver's error could put their total above their sum.
    double parts = 0;
    for (const CompiledModel& model : compiled.models) {
      for (const CompiledState& state : model.states) parts += state.yld_series == none ? 0 : cell[state.yld_series];
    }
    cell[totals.ylds] = (std::min)(cell[totals.ylds], parts);
  }
}

CAUSEWAY_INLINE Solver::Solver(const Options& options, const Compiled& compiled, Duration length)
    : setup_(std::make_shared<const SolverSetup>(options, compiled, length)) {
  for (const int level : {0, 1}) runs_.emplace_back(*setup_, level);
}

CAUSEWAY_INLINE Solver::Solver(const Solver& other) = default;
CAUSEWAY_INLINE Solver& Solver::operator=(Solver&& other) noexcept = default;
CAUSEWAY_INLINE Solver::~Solver() = default;
CAUSEWAY_INLINE double Solver::length() const { return setup_->length; }

CAUSEWAY_INLINE std::vector<double> Solver::next_year(const Adjustments& adjustments) {
  std::vector<double> values =
      extrapolated(runs_[0].run_year(year_, adjustments), runs_[1].run_year(year_, adjustments), 4);
  ++year_;
  values.resize(setup_->compiled.layout.year_size());
  add_totals(setup_->compiled, values);
  return values;
}

CAUSEWAY_INLINE std::vector<double> Solver::standing() const {
  const double now = (std::min)(static_cast<double>(year_), length());
  std::vector<double> counts = extrapolated(runs_[0].standing(now), runs_[1].standing(now), 4);
  for (double& count : counts) count = (std::max)(count, 0.0);
  return counts;
}

/// The largest relative difference between two solutions in any series, summed over years without regard to sign.
inline double largest_difference(const SolverSetup& setup, const std::vector<double>& a, const std::vector<double>& b) {
  const Layout& layout = setup.compiled.layout;
  const std::size_t count = layout.series.size();
  double largest = 0;
  for (std::size_t series = 0; series < count; ++series) {
    double difference = 0;
    double size = 0;
    for (std::size_t year = 0; year < a.size(); year += layout.year_size() * setup.copies()) {
      double net = 0;
      for (std::size_t place = year + series; place < year + layout.year_size(); place += count) {
        net += a[place] - b[place];
        size += std::abs(b[place]);
      }
      difference += std::abs(net);
    }
    // What befalls fewer than one in a million, or lasts five minutes each, is held to 0.1% of that and no closer.
    const Measure measure = layout.series[series].measure;
    double least = measure == Measure::person_time || measure == Measure::ylds ? 1e-5 : 1e-6;
    for (const Charge& cost : setup.compiled.costs) {
      if (cost.series == series) least = 1e-5 * (std::max)({cost.amount.highest(), -cost.amount.lowest(), 1.0});
    }
    largest = (std::max)(largest, difference / (std::max)(size, least * static_cast<double>(setup.options.simulants)));
  }
  return largest;
}

/// Each year's copies of the sums, in turn.
struct Solution {
  std::vector<double> values;
  double error = infinity;  ///< The largest relative change in the last refinement.
};

inline constexpr double promised_error = 1e-3;

/// Solves at ever shorter steps. The error mostly falls with the square of the step, but only with the step itself
/// where people go round a fast cycle. So both are extrapolated away, and whichever result has settled more is taken.
inline Solution refined_solution(const SolverSetup& setup) {
  double work = 1;
  double next_work = 0;
  const auto solve_at = [&](int level) {
    SolverRun run(setup, level);
    std::vector<double> values;
    values.reserve(static_cast<std::size_t>(std::ceil(setup.length)) * setup.copies() *
                   setup.compiled.layout.year_size());
    for (int year = 0; year < setup.length; ++year) {
      const std::vector<double>& more = run.run_year(year, {});
      values.insert(values.end(), more.begin(), more.end());
    }
    next_work = run.work() * run.work() / std::exchange(work, run.work() + 1);
    return values;
  };
  std::vector<double> raw = solve_at(0);
  Solution second_order;  // without the error that falls with the square of the step
  Solution both_orders;   // without that which falls with the step too
  // Level 14 has steps of a quarter of an hour.
  for (int level = 1; level <= 14; ++level) try {
      std::vector<double> finer = solve_at(level);
      Solution next{extrapolated(raw, finer, 4)};
      next.error = level == 1 ? largest_difference(setup, raw, finer)
                              : largest_difference(setup, second_order.values, next.values);
      if (level > 1) {
        std::vector<double> both = extrapolated(second_order.values, next.values, 2);
        if (level > 2) both_orders.error = largest_difference(setup, both_orders.values, both);
        both_orders.values = std::move(both);
      }
      raw = std::move(finer);
      second_order = std::move(next);
      // The change only estimates the error, hence the margin. A compartment's step takes some 50 ns, so the work
      // allowed is seconds where the promise is met already, and about a minute where not.
      const double error = (std::min)(second_order.error, both_orders.error);
      if (!(error > 0.6 * promised_error) || next_work >= (error <= promised_error ? 3e7 : 1e9)) break;
    } catch (const TooManyCombinations&) {
      if (level == 1) throw;
      break;
    }
  return std::move(both_orders.error < second_order.error ? both_orders : second_order);
}

CAUSEWAY_INLINE ResultData solve(const Options& options, const Compiled& compiled, Duration length) {
  const SolverSetup setup(options, compiled, length);
  ResultData data =
      blank_results(options, compiled, std::chrono::minutes(std::llround(setup.length * minutes_per_year)));
  if (setup.length == 0) return data;
  const auto [values, error] = refined_solution(setup);
  const auto warn = [&](std::string text) { data.notes.push_back({Note::Kind::warning, std::move(text)}); };
  const std::string unsettled = fmt::format("shortest steps a result still moves by {:.2g}%", 100 * error);
  if (!(error <= 10 * promised_error))
    fail("the solver cannot follow this run: at its {}. Use the stepper.", unsettled);
  if (error > promised_error) warn("At the solver's " + unsettled + ", so its error may pass the usual 0.1%.");
  if (setup.mesh.coarsened) {
    warn(fmt::format(
        "The rates change at so many ages that the solver reads them at only {} points in each year of age.",
        Mesh::most_phases));
  }
  const std::size_t size = compiled.layout.year_size();
  for (std::size_t first = 0; first < values.size(); first += size * setup.copies()) {
    const double* year = &values[first];
    data.values.insert(data.values.end(), year, year + size);
    if (options.discount) data.discounted.insert(data.discounted.end(), year + size, year + 2 * size);
  }
  add_totals(compiled, data.values);
  add_totals(compiled, data.discounted);
  return data;
}

}  // namespace causeway::detail
