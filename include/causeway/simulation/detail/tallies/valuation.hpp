// Works out costs, QALYs and YLDs from each cell's person-time and counts.
#pragma once

#include <causeway/compile/detail/blank_results.hpp>
#include <causeway/simulation/detail/run_state.hpp>

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <vector>

namespace causeway::detail {

/// Adds the open year's tallies to the last year of `sums`, as if everyone left now.
inline void add_open_year(const RunState& run, Sums& sums) {
  std::vector<Tallies> all;
  all.reserve(run.workers.size());
  for (const Worker& worker : run.workers) all.push_back(worker.tallies);
  run.for_each_span(0, [&](std::size_t first, std::size_t end, std::size_t thread) {
    Tallies& tallies = all[thread];
    for (std::size_t row = first; row < end; ++row) {
      const ConstSimulant one = run.rows[row];
      if (one.alive())
        change_presence(*run.tables, one, tallies.place(one.stratum(), one.birth(), run.now), -1, tallies);
    }
  });
  for (Tallies& tallies : all) tallies.close_year(sums, sums.front().size() - run.tables->compiled.layout.year_size());
}

/// Fills in each model's first state and the deaths of all causes, and adds personal costs to the total.
inline void fill_in_totals(const RunTables& tables, Sums& sums) {
  for (std::vector<Wide>& some : sums) {
    for (std::size_t first = 0; first < some.size(); first += tables.diagram.series) {
      Wide* cell = &some[first];
      for (const ModelTables& model : tables.models) {
        Wide rest = cell[tables.compiled.totals.person_time];
        for (std::size_t state = 1; state < model.states.size(); ++state) rest -= cell[model.first_series + state];
        cell[model.first_series] = rest;
      }
      add_up_deaths(tables.compiled, cell);
      for (const std::size_t series : tables.personal_costs.series) cell[tables.compiled.totals.costs] += cell[series];
    }
  }
}

/// Multiplies one year's person-time and counts by weights, utilities and costs. The factors are rounded and the
/// products are not, so that shards still add up exactly.
class Valuation {
 public:
  /// The year starts at the index `first` of `counts`. A series that would overflow is noted in `too_large`.
  Valuation(const RunTables& tables, const Sums& counts, std::size_t first, std::size_t& too_large)
      : tables_(tables), counts_(counts), first_(first), too_large_(too_large) {}

  /// Adds the products, at the values that hold at `time` and times `sign`, to that time's year of `sums`.
  void add(Minute time, int sign, Sums& sums) const {
    const Compiled& compiled = tables_.compiled;
    const Layout& layout = compiled.layout;
    // Values are read once for each period, after any edge that rounds to its first minute.
    const Minute start = (std::max)(tables_.value_edges.last_until(time), time / one_year * one_year);
    const double date = compiled.start_year + (start + 0.75) / minutes_per_year;
    const std::size_t year = layout.cell(static_cast<std::size_t>(time / one_year), 0, 0);
    for (std::size_t index = 0; index < layout.strata() * layout.ages.size(); ++index) {
      const std::size_t cell = index * layout.series.size();
      const std::size_t age = index % layout.ages.size();
      const Sex sex = sexes[index / layout.ages.size() % 2];
      const auto value = [&](const Grid& grid) { return grid.at(sex, layout.ages[age] + edge_tolerance, date); };
      // Costs are discounted at the last rate, and all else at the first.
      const auto add_both = [&](std::size_t rate, std::size_t source, std::size_t series, double amount) {
        add_product(sums[0][year + cell + series], series, quantity(0, cell, source) * sign, amount);
        if (sums.size() == 1) return;
        add_product(sums[1][year + cell + series], series, quantity(rate, cell, source) * sign,
                    amount / (1 << bits_given_up));
      };
      const auto add_health = [&](std::size_t source, std::size_t series, double amount) {
        add_both(1, source, series, amount);
      };
      for (const Comorbidity* kind : {&tables_.disability, &tables_.utility})
        kind->for_each_product(sex, tables_.diagram.ages.start(age), start, add_health);
      if (compiled.totals.qalys != none) {
        add_health(compiled.totals.person_time, compiled.totals.qalys,
                   compiled.baseline_utility ? value(*compiled.baseline_utility) : 1);
      }
      for (const Charge& loss : compiled.qaly_losses) add_health(loss.source, loss.series, -value(loss.amount));
      for (const Charge& cost : compiled.costs) {
        const double amount = value(cost.amount) / tables_.cost_unit;
        for (const std::size_t series : {cost.series, compiled.totals.costs})
          add_both(sums.size() - 1, cost.source, series, amount);
      }
    }
  }

 private:
  /// An event counts as a year of person-time does.
  [[nodiscard]] Wide quantity(std::size_t which, std::size_t cell, std::size_t source) const {
    return counts_[which][first_ + cell + source] * (source < tables_.diagram.states ? 1 : one_year);
  }

  void add_product(Wide& sum, std::size_t series, Wide quantity, double amount) const {
    if (quantity == 0) return;
    const std::int64_t factor = to_fixed_point(amount);
    const double product = static_cast<double>(quantity) * static_cast<double>(factor);
    const double size = (std::max)(std::abs(product), std::abs(static_cast<double>(sum) + product));
    if (size * tables_.options.shard.count > 0x1p126) {
      too_large_ = series;
    } else {
      sum += quantity * factor;
    }
  }

  const RunTables& tables_;
  const Sums& counts_;
  std::size_t first_;
  std::size_t& too_large_;
};

/// For when values change within a year. The results take each year at its last values, so the part that has passed
/// is given the old values less the new.
inline void revalue_year(RunState& run) {
  Sums passed(run.sums.size(), std::vector<Wide>(run.tables->compiled.layout.year_size()));
  add_open_year(run, passed);
  fill_in_totals(*run.tables, passed);
  const Valuation valuation(*run.tables, passed, 0, run.too_large);
  valuation.add(run.now, -1, run.sums);
  valuation.add(run.now - 1, 1, run.sums);
}

}  // namespace causeway::detail
