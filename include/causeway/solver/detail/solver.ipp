// Combines solutions at several lengths of step into results, and judges their error.
#pragma once

#include <causeway/compile/detail/blank_results.hpp>
#include <causeway/compile/detail/check_options.hpp>
#include <causeway/solver/detail/solver.hpp>
#include <causeway/solver/detail/solver_run.hpp>

#include <algorithm>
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
  bool any = false;
  for (std::size_t series = 0; series < compiled.layout.series.size(); ++series) {
    if (cell[series] >= 0 || series == compiled.totals.qalys) continue;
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

/// Adds one cell's totals, costs and losses of QALYs. `for_costs` has its counts as costs are discounted.
inline void finish_cell(const Compiled& compiled, const Cell& where, double* cell, const double* for_costs) {
  const TotalSeries& totals = compiled.totals;
  add_up_deaths(compiled, cell);
  if (totals.ylds != none) {
    // Where disabilities hardly overlap, the solver's own error could put their total above their sum.
    double parts = 0;
    for (const CompiledModel& model : compiled.models) {
      for (const CompiledState& state : model.states) parts += state.yld_series == none ? 0 : cell[state.yld_series];
    }
    cell[totals.ylds] = (std::min)(cell[totals.ylds], parts);
  }
  for (const Charge& cost : compiled.costs)
    cell[totals.costs] += cell[cost.series] = for_costs[cost.source] * cost.amount.at(where);
  if (compiled.baseline_utility) cell[totals.qalys] *= compiled.baseline_utility->at(where);
  for (const Charge& loss : compiled.qaly_losses) cell[totals.qalys] -= cell[loss.source] * loss.amount.at(where);
}

/// Finishes the copies of one year that `SolverRun::run_year` gave. The first is then the values, and the second, if
/// there is a discount, the discounted values.
inline void finish_year(const SolverPlan& plan, std::size_t year, double* values) {
  const Compiled& compiled = plan.compiled;
  const Layout& layout = compiled.layout;
  const double start = compiled.start_year + static_cast<double>(year);
  for (const Sex sex : sexes) {
    for (std::size_t age = 0; age < layout.ages.size(); ++age) {
      double* cell = values + layout.cell(0, Layout::stratum(0, sex), age);
      if (cell[compiled.totals.person_time] == 0) continue;
      const Cell where{sex, bin_interval(layout.ages, age, oldest_age), {start, start + 1}};
      for (std::size_t copy = 0; copy < plan.setup->copies(); ++copy)
        remove_negatives(compiled, cell + copy * layout.year_size());
      finish_cell(compiled, where, cell, cell);
      if (plan.options.discount)
        finish_cell(compiled, where, cell + layout.year_size(), cell + (plan.setup->copies() - 1) * layout.year_size());
    }
  }
}

CAUSEWAY_INLINE double solvable_length(const Options& options, const Compiled& compiled, Duration length) {
  check_run_length({}, length, compiled.horizon);
  if (options.simulants == 0) fail("expected values need Options::simulants, the number of people they are for");
  if (options.shard.count != 1) fail("expected values cannot be split into shards of simulants");
  return on_the_minute(length.in_years());
}

CAUSEWAY_INLINE SolverPlan::SolverPlan(const Options& run_options, const Compiled& tables, double run_length)
    : options(run_options),
      compiled(tables),
      length(run_length),
      setup(std::make_shared<const SolverSetup>(options, compiled, length)) {}

CAUSEWAY_INLINE Solver::Solver(const SolverPlan& plan) : plan_(&plan) {
  for (const int level : {0, 1}) runs_.emplace_back(*plan.setup, level);
}

CAUSEWAY_INLINE Solver::Solver(const Solver& other) = default;
CAUSEWAY_INLINE Solver::Solver(Solver&& other) noexcept = default;
CAUSEWAY_INLINE Solver& Solver::operator=(const Solver& other) { return *this = Solver(other); }
CAUSEWAY_INLINE Solver& Solver::operator=(Solver&& other) noexcept = default;
CAUSEWAY_INLINE Solver::~Solver() = default;

CAUSEWAY_INLINE std::vector<double> Solver::next_year(const Adjustments& adjustments) {
  std::vector<double> values =
      extrapolated(runs_[0].run_year(year_, adjustments), runs_[1].run_year(year_, adjustments), 4);
  finish_year(*plan_, static_cast<std::size_t>(year_++), values.data());
  values.resize(plan_->compiled.layout.year_size());
  return values;
}

CAUSEWAY_INLINE std::vector<double> Solver::standing() const {
  const double now = (std::min)(static_cast<double>(year_), plan_->length);
  std::vector<double> counts = extrapolated(runs_[0].standing(now), runs_[1].standing(now), 4);
  for (double& count : counts) count = (std::max)(count, 0.0);
  return counts;
}

/// The largest relative difference between two solutions in any series, summed over years without regard to sign.
inline double largest_difference(const SolverPlan& plan, const std::vector<double>& a, const std::vector<double>& b) {
  const Layout& layout = plan.compiled.layout;
  const std::size_t count = layout.series.size();
  std::vector<double> sums(3 * count);
  for (std::size_t first = 0; first < a.size(); first += layout.year_size() * plan.setup->copies()) {
    for (std::size_t cell = first; cell < first + layout.year_size(); cell += count) {
      for (std::size_t series = 0; series < count; ++series) {
        sums[series] += a[cell + series] - b[cell + series];
        sums[2 * count + series] += std::abs(b[cell + series]);
      }
    }
    for (std::size_t series = 0; series < count; ++series)
      sums[count + series] += std::abs(std::exchange(sums[series], 0));
  }
  // What befalls fewer than one in a billion, or lasts under a second, is held to that much and no closer.
  double largest = 0;
  for (std::size_t series = 0; series < count; ++series) {
    const Measure measure = layout.series[series].measure;
    const double least = (measure == Measure::person_time || measure == Measure::ylds ? 1e-5 : 1e-6) *
                         static_cast<double>(plan.options.simulants);
    largest = (std::max)(largest, sums[count + series] / (std::max)(sums[2 * count + series], least));
  }
  return largest;
}

/// Solutions at ever shorter steps. The error mostly falls with the square of the step, but only with the step itself
/// where people go round a fast cycle. So both are extrapolated away, and whichever result has settled more is taken.
class Refinement {
 public:
  explicit Refinement(const SolverPlan& plan) : plan_(plan), raw_(solve_at(0)) {
    constexpr double settled = 6e-4;
    constexpr int last_level = 14;
    refine();
    // The work allowed is a few seconds' where the result is within 0.1% already, and about a minute's where not.
    while (doubt > settled && level_ < last_level && next_work_ < (doubt <= 1e-3 ? 3e7 : 1e9)) {
      try {
        refine();
      } catch (const TooManyCombinations&) {
        break;
      }
    }
  }

  [[nodiscard]] std::vector<double>& best() { return use_both_ ? both_ : square_; }

  double doubt = infinity;  ///< The largest relative change in the last refinement.

 private:
  std::vector<double> solve_at(int level) {
    SolverRun run(*plan_.setup, level);
    std::vector<double> values;
    values.reserve(static_cast<std::size_t>(std::ceil(plan_.length)) * plan_.setup->copies() *
                   plan_.compiled.layout.year_size());
    for (int year = 0; year < plan_.length; ++year) {
      const std::vector<double>& own = run.run_year(year, {});
      values.insert(values.end(), own.begin(), own.end());
    }
    next_work_ = run.work() * run.work() / std::exchange(work_, run.work() + 1);
    return values;
  }

  void refine() {
    std::vector<double> finer = solve_at(level_ + 1);
    std::vector<double> square = extrapolated(raw_, finer, 4);
    doubt = level_ == 0 ? largest_difference(plan_, raw_, finer) : largest_difference(plan_, square_, square);
    if (level_ > 0) {
      std::vector<double> both = extrapolated(square_, square, 2);
      const double other_doubt = level_ == 1 ? infinity : largest_difference(plan_, both_, both);
      use_both_ = other_doubt < doubt;
      doubt = (std::min)(doubt, other_doubt);
      both_ = std::move(both);
    }
    raw_ = std::move(finer);
    square_ = std::move(square);
    ++level_;
  }

  const SolverPlan& plan_;
  int level_ = 0;
  double work_ = 1;
  double next_work_ = 0;
  bool use_both_ = false;
  std::vector<double> raw_;
  std::vector<double> square_;  ///< Without the error that falls with the square of the step.
  std::vector<double> both_;    ///< Without that which falls with the step too.
};

CAUSEWAY_INLINE void solve(const SolverPlan& plan, ResultData& data) {
  if (plan.length == 0) return;
  Refinement solutions(plan);
  std::vector<double>& values = solutions.best();
  const double doubt = solutions.doubt;
  if (!(doubt <= 0.01)) {
    fail("the solver cannot follow this run: at its shortest steps a result still moves by {:.2g}%. Use the stepper.",
         100 * doubt);
  }
  if (doubt > 1e-3) {
    data.notes.push_back(
        {Note::Kind::warning,
         fmt::format(
             "At the solver's shortest steps a result still moves by {:.2g}%, so its error may pass the usual 0.1%.",
             100 * doubt)});
  }
  if (plan.setup->mesh.coarsened) {
    data.notes.push_back(
        {Note::Kind::warning,
         fmt::format(
             "The rates change at so many ages that the solver reads them at only {} points in each year of age.",
             Mesh::most_phases)});
  }
  const std::size_t size = plan.compiled.layout.year_size();
  const std::size_t copies = plan.setup->copies();
  data.values.reserve(values.size() / copies);
  data.discounted.reserve(copies == 1 ? 0 : values.size() / copies);
  for (std::size_t year = 0; year * copies * size < values.size(); ++year) {
    double* own = &values[year * copies * size];
    finish_year(plan, year, own);
    data.values.insert(data.values.end(), own, own + size);
    if (copies > 1) data.discounted.insert(data.discounted.end(), own + size, own + 2 * size);
  }
}

}  // namespace causeway::detail
