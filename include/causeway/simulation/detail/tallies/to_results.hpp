// Turns the threads' tallies into results, with the measures that follow from person-time and counts.
#pragma once

#include <causeway/compile/detail/blank_results.hpp>
#include <causeway/compile/detail/fingerprint.hpp>
#include <causeway/simulation/detail/run_state.hpp>

#include <array>
#include <bit>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <vector>

namespace causeway::detail {

/// Counts up to `batch_size` rows until the present. Person-time needs stopping only in the middle of a year.
[[gnu::noinline]] inline void close_rows(const RunState& run, std::size_t first, std::size_t end, Tallies& tallies) {
  const RunTables& tables = *run.tables;
  const OverlapFilter filter = tables.overlaps;
  std::array<std::size_t, batch_size> overlapping;
  std::size_t count = 0;
  for (std::size_t row = first; row < end; ++row) {
    const ConstSimulant one = run.rows[row];
    overlapping[count] = row;
    count += static_cast<std::size_t>(one.alive()) & static_cast<std::size_t>(filter.passes(one));
  }
  std::vector<std::uint32_t> held(tables.row.models);
  for (std::size_t index = 0; index < count; ++index) {
    count_comorbidity(tables, run.rows[overlapping[index]], run.now, held.data(), tallies);
  }
  for (std::size_t row = first; row < end && run.now % one_year != 0; ++row) {
    const ConstSimulant one = run.rows[row];
    if (one.alive()) change_presence(tables, one, tallies.place(one.stratum(), one.birth(), run.now), -1, tallies);
  }
}

/// Copies of the workers' tallies, closed at the present as if everyone left now.
[[gnu::noinline]] inline std::vector<Tallies> closed_tallies(const RunState& run) {
  const RunTables& tables = *run.tables;
  std::vector<Tallies> all;
  all.reserve(run.workers.size());
  for (const Worker& worker : run.workers) all.push_back(worker.tallies);
  const bool mid_year = run.now % one_year != 0;
  if (!mid_year && !tables.overlaps.any()) return all;
  run.for_each_span(0, [&](std::size_t first, std::size_t end, std::size_t thread) {
    for (std::size_t start = first; start < end; start += batch_size)
      close_rows(run, start, (std::min)(start + batch_size, end), all[thread]);
  });
  if (!mid_year) return all;
  for (Tallies& tallies : all) tallies.next_year();
  return all;
}

/// The threads' sums added up, with each model's first state and the deaths of all causes filled in.
inline std::vector<Wide> summed(const RunState& run, const std::vector<Tallies>& all, std::size_t which) {
  const Compiled& compiled = run.tables->compiled;
  const auto years = static_cast<std::size_t>((run.now + one_year - 1) / one_year);
  std::vector<Wide> sums(years * compiled.layout.year_size());
  for (const Tallies& tallies : all) {
    const std::vector<Wide>& own = tallies.sums(which);
    for (std::size_t index = 0; index < sums.size(); ++index) sums[index] += own[index];
    if (which < 2)
      tallies.weighted_time(which == 1).add_to(sums, compiled.layout.series.size(), run.tables->weighted_series);
  }
  for (std::size_t first = 0; first < sums.size(); first += compiled.layout.series.size()) {
    Wide* cell = &sums[first];
    for (const ModelTables& model : run.tables->models) {
      Wide rest = cell[compiled.totals.person_time];
      for (std::size_t state = 1; state < model.states.size(); ++state) rest -= cell[model.first_series + state];
      cell[model.first_series] = rest;
    }
    add_up_deaths(compiled, cell);
  }
  return sums;
}

/// A power of two that no cost is larger than.
inline double cost_unit_of(const Compiled& compiled) {
  double largest = 1e-100;
  for (const Charge& cost : compiled.costs)
    largest = (std::max)({largest, cost.amount.highest(), -cost.amount.lowest()});
  return compiled.costs.empty() ? 1 : std::ldexp(1.0, std::ilogb(largest) + 1);
}

/// Adds the products of weights, utilities and costs with each cell's person-time and counts. The factors are rounded
/// and the products are not, so that shards still add up exactly.
class CellProducts {
 public:
  /// `for_costs` are the sums that costs are taken from, which may be `sums` themselves.
  CellProducts(const RunTables& tables, std::vector<Wide>& sums, const std::vector<Wide>& for_costs, bool discounted)
      : tables_(tables), sums_(sums), for_costs_(for_costs), bits_dropped_(discounted ? bits_given_up : 0) {}

  void add_all(double cost_unit) {
    const Compiled& compiled = tables_.compiled;
    const Layout& layout = compiled.layout;
    for (std::size_t index = 0; index * layout.series.size() < sums_.size(); ++index) {
      cell_ = index * layout.series.size();
      const std::size_t age = index % layout.ages.size();
      const Sex sex = sexes[index / layout.ages.size() % 2];
      const auto year = static_cast<Minute>(cell_ / layout.year_size());
      const auto value = [&](const Grid& grid) {
        return grid.at(sex, layout.ages[age] + edge_tolerance, compiled.start_year + year + 0.5);
      };
      const auto add_health = [&](std::size_t source, std::size_t series, double amount) {
        add(sums_, source, series, amount);
      };
      for (const Comorbidity* kind : {&tables_.disability, &tables_.utility})
        kind->for_each_product(sex, tables_.diagram.ages.start(age), year * one_year, add_health);
      if (compiled.totals.qalys != none) {
        add_health(compiled.totals.person_time, compiled.totals.qalys,
                   compiled.baseline_utility ? value(*compiled.baseline_utility) : 1);
      }
      for (const Charge& loss : compiled.qaly_losses) add_health(loss.source, loss.series, -value(loss.amount));
      for (const Charge& cost : compiled.costs) {
        const double amount = value(cost.amount) / cost_unit;
        for (const std::size_t series : {cost.series, compiled.totals.costs})
          add(for_costs_, cost.source, series, amount);
      }
    }
  }

 private:
  void add(const std::vector<Wide>& sources, std::size_t source, std::size_t series, double amount) {
    const Wide quantity = sources[cell_ + source] * (source < tables_.diagram.states ? 1 : one_year);
    if (quantity == 0) return;
    const std::int64_t factor = rounded(amount * fixed_point / (1 << bits_dropped_));
    Wide& sum = sums_[cell_ + series];
    const double size =
        std::abs(static_cast<double>(sum) + static_cast<double>(quantity) * static_cast<double>(factor));
    if (size * tables_.options.shard.count > 0x1p126) {
      fail(
          "the {} of one sex, age group and year are too large to sum exactly; use fewer simulants or narrower age "
          "groups",
          to_string(tables_.compiled.layout.series[series].measure));
    }
    sum += quantity * factor;
  }

  const RunTables& tables_;
  std::vector<Wide>& sums_;
  const std::vector<Wide>& for_costs_;
  int bits_dropped_;
  std::size_t cell_ = 0;
};

/// Multipliers that are the same for everyone must be the same in every shard. The order of setting plays no part.
inline std::uint64_t hash_of_common_multipliers(const RunState& run) {
  std::uint64_t hash = 0;
  for (const ThinnedExit& exit : run.thinned) {
    for (const Multiplier& one : exit.multipliers) {
      if (one.common != 1) hash += hash_with(exit.tables->key, std::uint64_t{std::bit_cast<std::uint32_t>(one.common)});
    }
  }
  return hash;
}

inline ResultData snapshot(const RunState& run) {
  const RunTables& tables = *run.tables;
  ResultData data = blank_results(tables.options, tables.compiled, duration_of(run.now));
  data.sampled = true;
  data.shard_index = tables.options.shard.index;
  data.shard_count = tables.options.shard.count;
  data.fingerprint = Fingerprint(tables.options, tables.compiled).value + hash_of_common_multipliers(run);
  data.added = run.added;
  data.entry_hash = run.entry_hash;
  data.cost_unit = cost_unit_of(tables.compiled);
  add_each_once(data.notes, run.notes);
  if (data.shard_count > 1) {
    data.notes.push_back(data.shard_note());
  } else if (run.size() == 0) {
    data.notes.push_back({Note::Kind::warning, "The run has no simulants; set Options::simulants, or add some."});
  }

  const std::vector<Tallies> all = closed_tallies(run);
  data.sums = summed(run, all, 0);
  CellProducts(tables, data.sums, data.sums, false).add_all(data.cost_unit);
  if (const std::size_t rates = tables.discount_rates.size(); rates > 0) {
    data.discounted_sums = summed(run, all, 1);
    CellProducts(tables, data.discounted_sums, summed(run, all, rates), true).add_all(data.cost_unit);
  }
  data.convert_sums();
  return data;
}

}  // namespace causeway::detail
