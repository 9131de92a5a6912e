// A cheap surrogate for the solver, which predicts it at other factors, so that a year needs only a few real trials.
#pragma once

#include <causeway/analysis/detail/calibration/factors.hpp>
#include <causeway/analysis/detail/validation/input_rates.hpp>
#include <causeway/compile/detail/compiled.hpp>
#include <causeway/core/detail/search.hpp>

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <utility>
#include <vector>

namespace causeway::detail {

/// One sex and age group in one trial of a year.
struct TrialCell {
  std::size_t index;     ///< As factors number it.
  const double* values;  ///< By series.
  double length;         ///< The years that the trial covers.
  double renewal;        ///< The rate per year at which its people are replaced by younger ones.
  double ageing;         ///< The rate per year at which the next younger group's people enter it; 0 for the youngest.
  double early_share;    ///< The share of its people in the age group's first part; 1 if it is not to be split.
};

/// One cause's states in one cell, each as a well-mixed pool that matches the trial exactly at the trial's factors.
/// Its errors therefore slow a fit down, but do not change where the fit ends.
class Surrogate {
 public:
  struct Pool {
    std::size_t series = none;  ///< Of its person-time.
    std::size_t first = 0;      ///< The pool of its model's first state.
    std::vector<std::size_t> entries{};
    std::vector<std::size_t> exits{};
    double tried_time = 0;
    double time = 0;
    double turnover = 0;       ///< Its exits per person-year in the trial, balancing flows aside.
    double time_per_head = 0;  ///< The person-time that one more entrant, at any moment of the year, adds.
    double left_per_head = 0;  ///< The chance that they are still there when the year ends.
    double aged_in = 0;        ///< How many more enter from the younger group than did in the trial.
    bool pinned = false;       ///< Its person-time is being held, so `settle` leaves it.
  };

  Surrogate(const Compiled& compiled, std::size_t cause, const FittedFactors& factors) : factors_(&factors) {
    for (const CompiledModel& model : compiled.models) {
      if (model.cause != cause) continue;
      const std::size_t first = pools.size();
      pools.resize(first + model.states.size());
      for (std::size_t state = 0; state < model.states.size(); ++state) {
        pools[first + state].series = model.states[state].time_series;
        pools[first + state].first = first;
        for_each_way_out(model, state, [&](std::size_t to, std::size_t series, bool balancing) {
          pools[first + state].exits.push_back(flows_.size());
          if (to != none) pools[first + to].entries.push_back(flows_.size());
          flows_.push_back({series, first + state, balancing});
        });
      }
    }
  }

  /// Starts from a trial's cell. The cell before must have been that of the next younger group.
  void read(const TrialCell& cell) {
    cell_ = cell.index;
    for (Pool& pool : pools) {
      pool.aged_in = cell.ageing * (pool.time - pool.tried_time);
      double leaving = 0;
      for (const std::size_t exit : pool.exits) leaving += cell.values[flows_[exit].series];
      // An instant state is a pool that people pass through very fast.
      pool.time = pool.tried_time = (std::max)(cell.values[pool.series], 1e-12 * leaving);
      double pace = cell.renewal;
      pool.turnover = 0;
      for (const std::size_t exit : pool.exits) {
        Flow& flow = flows_[exit];
        const double factor = factors_->product(flow.series, cell_);
        flow.rate = flow.balancing ? 1 : pool.time > 0 ? cell.values[flow.series] / pool.time / factor : 0;
        pace += flow.tried_rate = flow.rate * factor;
        if (!flow.balancing) pool.turnover += flow.tried_rate;
      }
      const double spell = (std::max)(pace * cell.length, 1e-4);
      pool.left_per_head = -std::expm1(-spell) / spell;
      pool.time_per_head = cell.length * (1 - pool.left_per_head) / spell;
      pool.pinned = false;
    }
  }

  /// Brings the person-time of the pools that are not pinned into line with the factors. A model's first state takes
  /// everyone else. The floors keep a long extrapolation positive; the next trial corrects it.
  void settle() {
    for (Pool& pool : pools) {
      if (pool.pinned || &pool == &pools[pool.first]) continue;
      // What the pool gains, the first state loses, and so sends fewer.
      const double onset = from_first(pool);
      const double supplied = pool.tried_time + pool.time_per_head * (more_entrants(pool) + onset * pool.time);
      pool.time = (std::max)(supplied, pool.tried_time / 100) /
                  (std::max)(1 + pool.time_per_head * (more_pace(pool) + onset), 0.01);
    }
    double taken = 0;
    for (std::size_t index = pools.size(); index-- > 0;) {
      Pool& pool = pools[index];
      if (index != pool.first) {
        taken += pool.time - pool.tried_time;
      } else {
        pool.time = (std::max)(pool.tried_time - std::exchange(taken, 0), pool.tried_time / 10);
      }
    }
  }

  /// How many more people the factors now put in a pool over the year, less those that they take out.
  [[nodiscard]] double gain(const Pool& pool) const { return more_entrants(pool) - more_pace(pool) * pool.time; }

  /// The sum of some of the cause's `flows`.
  [[nodiscard]] double count(const std::vector<std::size_t>& flows) const {
    double sum = 0;
    for (const std::size_t flow : flows) sum += rate(flows_[flow]) * pools[flows_[flow].from].time;
    return sum;
  }

  /// The flows that some series count.
  [[nodiscard]] std::vector<std::size_t> flows_of(const std::vector<std::size_t>& series) const {
    std::vector<std::size_t> found;
    for (std::size_t flow = 0; flow < flows_.size(); ++flow) {
      if (contains(series, flows_[flow].series)) found.push_back(flow);
    }
    return found;
  }

  [[nodiscard]] std::size_t pool_of(std::size_t series) const {
    const auto is_wanted = [&](const Pool& pool) { return pool.series == series; };
    return static_cast<std::size_t>(std::ranges::find_if(pools, is_wanted) - pools.begin());
  }

  std::vector<Pool> pools;

 private:
  struct Flow {
    std::size_t series;
    std::size_t from;
    bool balancing;
    double rate = 0;  ///< Per person-year, at a factor of 1.
    double tried_rate = 0;
  };

  [[nodiscard]] double rate(const Flow& flow) const { return flow.rate * factors_->product(flow.series, cell_); }

  [[nodiscard]] double more_entrants(const Pool& pool) const {
    double more = pool.aged_in;
    for (const std::size_t entry : pool.entries) {
      const Flow& flow = flows_[entry];
      more += rate(flow) * pools[flow.from].time - flow.tried_rate * pools[flow.from].tried_time;
    }
    return more;
  }

  [[nodiscard]] double from_first(const Pool& pool) const {
    double sum = 0;
    for (const std::size_t entry : pool.entries) sum += flows_[entry].from == pool.first ? rate(flows_[entry]) : 0;
    return sum;
  }

  [[nodiscard]] double more_pace(const Pool& pool) const {
    double more = 0;
    for (const std::size_t exit : pool.exits) more += rate(flows_[exit]) - flows_[exit].tried_rate;
    return more;
  }

  const FittedFactors* factors_;
  std::vector<Flow> flows_;
  std::size_t cell_ = 0;
};

}  // namespace causeway::detail
