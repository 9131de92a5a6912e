// A simulant's exposures and the formulas of them: their values in one minute, and their ranges over a window.
#pragma once

#include <causeway/compile/detail/compiled.hpp>
#include <causeway/simulation/detail/population/rows.hpp>
#include <causeway/simulation/detail/risks/life_windows.hpp>

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <utility>
#include <vector>

namespace causeway::detail {

/// A bit for each change.
using ChangeSet = std::uint64_t;
inline constexpr std::size_t most_changes = 64;

/// Room for the slots of `RiskTables`, with 32 risks.
template <class Number>
using SlotArray = std::array<Number, 64 + most_changes>;

class MinuteFormula {
 public:
  MinuteFormula(const PersonalFormula& formula, const LifeWindows& windows) : formula_(&formula) {
    for (const Grid& grid : formula.grids) {
      grids_.emplace_back(grid);
      constants_.push_back(grid.lowest() == grid.highest() ? grid.values.front() : std::nan(""));
    }
    for (std::size_t window = 0; window < windows.size(); ++window) {
      for (const Grid& grid : formula.grids) ranges_.push_back(windows.range_of(grid, window));
    }
  }

  [[nodiscard]] double at(Lifeline who, Minute time, const SlotArray<double>& slots) const {
    const auto constant = [&](std::size_t grid) {
      return std::isnan(constants_[grid]) ? grids_[grid].at(who, time) : constants_[grid];
    };
    return formula_->evaluate_with<double>(constant, slots);
  }

  [[nodiscard]] FormulaRange range(std::size_t window, const SlotArray<FormulaRange>& slots) const {
    return formula_->evaluate<FormulaRange>(std::span(ranges_).subspan(window * grids_.size()), slots);
  }

 private:
  const PersonalFormula* formula_;
  std::vector<MinuteGrid> grids_;
  std::vector<double> constants_;     ///< By grid; no number if it varies.
  std::vector<FormulaRange> ranges_;  ///< By window and grid.
};

/// One risk's table.
class MinuteExposure {
 public:
  MinuteExposure(const ExposureTable& table, const LifeWindows& windows) : table_(&table), rows_(table.row_of_cell) {
    for (std::size_t window = 0; window < windows.size(); ++window) {
      std::vector<double> least = table.rows.front();
      std::vector<double> most = least;
      bool any = false;
      windows.for_each_value(table.row_of_cell, window, [&](double index) {
        if (index == 0) return;  // no one can get there
        const std::vector<double>& row = table.rows[static_cast<std::size_t>(index)];
        if (!std::exchange(any, true)) least = most = row;
        for (std::size_t place = 0; place < row.size(); ++place) {
          least[place] = (std::min)(least[place], row[place]);
          most[place] = (std::max)(most[place], row[place]);
        }
      });
      extremes_.push_back({least, most});
      // Below the median, the widest deviation gives the least exposure.
      if (table.form == ExposureTable::Form::normal || table.form == ExposureTable::Form::lognormal)
        extremes_.back().insert(extremes_.back().end(), {{least[0], most[1]}, {most[0], least[1]}});
    }
  }

  [[nodiscard]] double at(Lifeline who, Minute time, double score) const {
    return table_->exposure(table_->rows[static_cast<std::size_t>(rows_.at(who, time))], score);
  }

  [[nodiscard]] FormulaRange range(std::size_t window, FormulaRange scores) const {
    FormulaRange range{infinity, -infinity};
    for (const std::vector<double>& row : extremes_[window])
      range = range.joined({table_->exposure(row, scores.low), table_->exposure(row, scores.high)});
    return range;
  }

 private:
  const ExposureTable* table_;
  MinuteGrid rows_;
  std::vector<std::vector<std::vector<double>>> extremes_;  ///< By window: rows between whose exposures all others lie.
};

/// All of a run's risks and changes.
class MinuteExposures {
 public:
  /// As the run has them.
  static MinuteExposures of_run(const Compiled& compiled) {
    double longest_lag = 0;
    std::vector<const Grid*> grids;
    for_each_personal_factor(compiled, [&](const PersonalFactor& factor, const Grid& rate) {
      add_grids(factor, grids);
      grids.push_back(&rate);
      for (const PersonalTerm& term : factor.terms) longest_lag = (std::max)(longest_lag, term.lag);
    });
    for (const PersonalCharge& charge : compiled.personal_charges) add_grids(charge.amount, grids);
    if (compiled.risks.changes.empty()) longest_lag = 0;
    return {compiled.risks.factors, compiled.risks.changes, grids, {-longest_lag, LifeWindows::era_years}};
  }

  /// As they decide starting states.
  static MinuteExposures at_entry(const Compiled& compiled) {
    std::vector<const Grid*> grids;
    for (const CompiledModel& model : compiled.models) {
      for (const PersonalFactor& odds : model.starting_odds) add_grids(odds, grids);
    }
    return {compiled.risks.baseline_factors, {}, grids, {0, 0}};
  }

  [[nodiscard]] std::size_t risk_count() const { return exposures_.size(); }
  [[nodiscard]] std::span<const CompiledChange> changes() const { return changes_; }
  [[nodiscard]] const LifeWindows& windows() const { return windows_; }

  /// Those on which exposures depend, after `others`.
  [[nodiscard]] std::vector<const Grid*> grids_with(std::vector<const Grid*> others) const {
    for (const ExposureTable& table : tables_) others.push_back(&table.row_of_cell);
    for (const CompiledChange& change : changes_) {
      others.push_back(&change.coverage);
      add_grids(change.to, others);
    }
    return others;
  }

  static void add_grids(const PersonalFormula& formula, std::vector<const Grid*>& grids) {
    for (const Grid& grid : formula.grids) grids.push_back(&grid);
  }

  static void add_grids(const PersonalFactor& factor, std::vector<const Grid*>& grids) {
    grids.push_back(&factor.scale);
    for (const PersonalTerm& term : factor.terms) add_grids(term.formula, grids);
  }

  /// The changes that someone's present states allow.
  [[nodiscard]] ChangeSet allowed(ConstSimulant one) const {
    ChangeSet set = 0;
    for (std::size_t change = 0; change < changes_.size(); ++change) {
      const std::optional<StateIndex>& state = changes_[change].while_in;
      if (!state || one.state(state->model) == state->state) set |= ChangeSet{1} << change;
    }
    return set;
  }

  /// Fills someone's slots, with no change applied.
  void read(ConstSimulant one, Minute time, SlotArray<double>& slots) const {
    const std::size_t risks = risk_count();
    for (std::size_t risk = 0; risk < risks; ++risk)
      slots[risk] = slots[risks + risk] = exposures_[risk].at(one.lifeline(), time, one.score(risk));
    for (std::size_t change = 0; change < changes_.size(); ++change) slots[2 * risks + change] = 0;
  }

  /// Applies those of some changes that cover them, and returns whether any altered an exposure.
  bool apply(ChangeSet changes, ConstSimulant one, Minute time, SlotArray<double>& slots) const {
    bool any = false;
    for (; changes != 0; changes &= changes - 1) {
      const auto change = static_cast<std::size_t>(std::countr_zero(changes));
      if (one.coverage_rank(change) >= coverages_[change].at(one.lifeline(), time)) continue;
      const std::size_t risk = changes_[change].risk;
      const double exposure = tables_[risk].held(new_exposures_[change].at(one.lifeline(), time, slots));
      if (std::isnan(exposure) || exposure == slots[risk]) continue;
      slots[risk] = exposure;
      slots[2 * risk_count() + change] = 1;
      any = true;
    }
    return any;
  }

  void read_changed(ConstSimulant one, Minute time, SlotArray<double>& slots) const {
    read(one, time, slots);
    apply(allowed(one), one, time, slots);
  }

  /// The ranges of the slots with no change applied. `scores(risk)` gives the range of a score, and `wanted` has a
  /// bit for each risk that matters.
  template <class Scores>
  void read_ranges(std::size_t window, const Scores& scores, std::uint64_t wanted,
                   SlotArray<FormulaRange>& slots) const {
    const std::size_t risks = risk_count();
    for (std::size_t risk = 0; risk < risks; ++risk)
      slots[risk] = slots[risks + risk] =
          (wanted >> risk & 1) != 0 ? exposures_[risk].range(window, scores(risk)) : FormulaRange{0, 0};
    for (std::size_t change = 0; change < changes_.size(); ++change) slots[2 * risks + change] = {0, 1};
  }

  /// Widens them to hold whichever changes apply.
  void widen_by_changes(std::size_t window, SlotArray<FormulaRange>& slots) const {
    for (std::size_t change = 0; change < changes_.size(); ++change) {
      const std::size_t risk = changes_[change].risk;
      const auto [low, high] = new_exposures_[change].range(window, slots);
      slots[risk] = slots[risk].joined({tables_[risk].held(low), tables_[risk].held(high)});
    }
  }

 private:
  MinuteExposures(std::span<const ExposureTable> tables, std::span<const CompiledChange> changes,
                  const std::vector<const Grid*>& other_grids, Interval reach)
      : tables_(tables), changes_(changes), windows_(grids_with(other_grids), reach) {
    if (changes.size() > most_changes)
      fail("the stepper can follow at most {} changes of exposure, not {}", most_changes, changes.size());
    for (const ExposureTable& table : tables) exposures_.emplace_back(table, windows_);
    for (const CompiledChange& change : changes) {
      coverages_.emplace_back(change.coverage);
      new_exposures_.emplace_back(change.to, windows_);
    }
  }

  /// Calls `visit` with each factor and the rate, share or chance that it multiplies.
  template <class Visit>
  static void for_each_personal_factor(const Compiled& compiled, const Visit& visit) {
    const auto visit_any = [&](const PersonalFactor& factor, const Grid& value) {
      if (!factor.terms.empty()) visit(factor, value);
    };
    visit_any(compiled.background_personal, compiled.background);
    for (const CompiledModel& model : compiled.models) {
      for (const CompiledSchedule& schedule : model.schedules) visit_any(schedule.personal, schedule.chance);
      for (const CompiledState& state : model.states) {
        for (const Exit& exit : state.exits) visit_any(exit.personal, exit.value);
        for (const Exit& ending : state.endings) visit_any(ending.personal, ending.value);
      }
    }
  }

  std::span<const ExposureTable> tables_;
  std::span<const CompiledChange> changes_;
  LifeWindows windows_;
  std::vector<MinuteExposure> exposures_;
  std::vector<MinuteGrid> coverages_;
  std::vector<MinuteFormula> new_exposures_;
};

}  // namespace causeway::detail
