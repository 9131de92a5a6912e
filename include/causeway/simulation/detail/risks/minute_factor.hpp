// What a simulant's exposures multiply a rate, a share or a chance by, and the most that this can soon be.
#pragma once

#include <causeway/simulation/detail/risks/minute_exposures.hpp>

#include <algorithm>
#include <bit>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <utility>
#include <vector>

namespace causeway::detail {

/// The changes that someone's states allowed, from the end of their last spell until a time.
struct PastSpell {
  Minute until;
  ChangeSet allowed;
};

/// A simulant with as many of its past spells as a lag can reach.
struct ExposedSimulant {
  ConstSimulant one;
  std::span<const PastSpell> past{};
};

/// A `PersonalFactor` on the stepper's clock.
class MinuteFactor {
 public:
  /// Its bounds hold only where `applies` is not 0.
  MinuteFactor(const PersonalFactor& factor, const MinuteExposures& exposures, const Grid& applies, int start_year)
      : exposures_(&exposures), scale_(factor.scale), pieces_(grids_of(factor, exposures)) {
    const LifeWindows& windows = exposures.windows();
    const Grid used = tabulate_over({&factor.scale, &applies}, start_year, [&](const Cell& cell) {
      return applies.at(cell) == 0 ? 0 : factor.scale.at(cell);
    });
    for (std::size_t window = 0; window < windows.size(); ++window)
      highest_scales_.push_back(windows.range_of(used, window).high);
    for (const PersonalTerm& term : factor.terms) add_term(term);
  }

  /// How far back its lags reach.
  [[nodiscard]] Minute longest_lag() const { return longest_lag_; }

  /// Whether a change that holds in one of a model's states can alter it.
  [[nodiscard]] bool follows(std::size_t model) const { return contains(followed_models_, model); }

  [[nodiscard]] double at(const ExposedSimulant& person, Minute time) const {
    return product(person, time, &Ratio::mean);
  }

  /// The most that it can be from `time` until `piece_end`, while they stay in their states.
  [[nodiscard]] double highest_in_piece(const ExposedSimulant& person, Minute time) const {
    return product(person, time, &Ratio::highest);
  }

  [[nodiscard]] Minute piece_end(Lifeline who, Minute time) const { return pieces_.end(who, time); }

  /// No less than the most that it can be in someone's window, whatever their states. It may be infinite.
  [[nodiscard]] double highest_in_window(ConstSimulant one, Minute time) const {
    const std::size_t window = exposures_->windows().index(one.lifeline(), time);
    double highest = highest_scales_[window] * (1 + 1e-9);  // for rounding
    for (const Term& term : terms_) {
      const double of_term = highest_of(term, window, one);
      if (highest == 0 || of_term == 0) return 0;
      highest *= of_term;
    }
    return highest;
  }

 private:
  /// Bounds are tabulated for all but one person in 16,000, in bins that widen a relative risk by a few percent.
  static constexpr double tabulated_score = 4;
  static constexpr double bins_per_score = 4;
  static constexpr auto bins = static_cast<std::size_t>(2 * tabulated_score * bins_per_score);

  struct Term {
    MinuteFormula formula;
    Minute lag;           ///< 0 if no change can alter it.
    std::uint64_t risks;  ///< A bit for each that it depends on.
    /// If that is just one: by window of the first era, and by bin of that risk's score.
    std::vector<double> highest{};
  };

  /// Of a term's value to that with no change, over its lag.
  struct Ratio {
    double mean;
    double highest;
  };

  static std::vector<const Grid*> grids_of(const PersonalFactor& factor, const MinuteExposures& exposures) {
    std::vector<const Grid*> grids;
    MinuteExposures::add_grids(factor, grids);
    return exposures.grids_with(grids);
  }

  void add_term(const PersonalTerm& declared) {
    // A bit for each slot that it reads, directly or through changes.
    const std::size_t count = exposures_->risk_count();
    const auto slots_of = [](const PersonalFormula& formula) {
      std::uint64_t slots = 0;
      for (const auto [operation, slot] : formula.steps) slots |= operation == Operation::exposure ? 1ULL << slot : 0;
      return slots;
    };
    std::uint64_t slots = slots_of(declared.formula);
    bool changed = false;
    for (std::size_t index = exposures_->changes().size(); index-- > 0;) {
      const CompiledChange& change = exposures_->changes()[index];
      if ((slots >> change.risk & 1) == 0) continue;
      slots |= slots_of(change.to);
      changed = true;
      if (change.while_in) followed_models_.push_back(change.while_in->model);
    }
    const std::uint64_t risks = (slots | slots >> count) & ((1ULL << count) - 1);
    Term term{{declared.formula, exposures_->windows()}, changed ? nearest_minute(declared.lag) : 0, risks};
    for (std::size_t place = 0; std::has_single_bit(risks) && place < LifeWindows::in_each_era * bins; ++place) {
      const double low = static_cast<double>(place % bins) / bins_per_score - tabulated_score;
      term.highest.push_back(highest_over(term, place / bins, [&](std::size_t) {
        return FormulaRange{low, low + 1 / bins_per_score};
      }));
    }
    longest_lag_ = (std::max)(longest_lag_, term.lag);
    terms_.push_back(std::move(term));
  }

  [[nodiscard]] double highest_of(const Term& term, std::size_t window, ConstSimulant one) const {
    if (window * bins < term.highest.size()) {
      const double score = one.score(static_cast<std::size_t>(std::countr_zero(term.risks)));
      if (const double bin = (score + tabulated_score) * bins_per_score; bin >= 0 && bin < bins)
        return term.highest[window * bins + static_cast<std::size_t>(bin)];
    }
    return highest_over(term, window, [&](std::size_t risk) { return FormulaRange{one.score(risk), one.score(risk)}; });
  }

  template <class Scores>
  [[nodiscard]] double highest_over(const Term& term, std::size_t window, const Scores& scores) const {
    SlotArray<FormulaRange> slots;
    exposures_->read_ranges(window, scores, term.risks, slots);
    const FormulaRange unchanged = term.lag > 0 ? term.formula.range(window, slots) : FormulaRange{1, 1};
    exposures_->widen_by_changes(window, slots);
    const double highest = not_negative(term.formula.range(window, slots).high);
    return unchanged.low > 0 && unchanged.high < infinity ? highest * unchanged.high / unchanged.low : infinity;
  }

  [[nodiscard]] double product(const ExposedSimulant& person, Minute time, double Ratio::*of_ratio) const {
    const Lifeline who = person.one.lifeline();
    double result = scale_.at(who, time);
    if (terms_.empty()) return result;
    SlotArray<double> slots;
    exposures_->read(person.one, time, slots);
    for (const Term& term : terms_) {
      if (term.lag > 0 && result > 0)
        result *= not_negative(term.formula.at(who, time, slots)) * ratio_over_lag(term, person, time).*of_ratio;
    }
    exposures_->apply(exposures_->allowed(person.one), person.one, time, slots);
    for (const Term& term : terms_) {
      if (term.lag == 0 && result > 0) result *= not_negative(term.formula.at(who, time, slots));
    }
    return not_negative(result);
  }

  /// Over the lag that ends with the minute `time`.
  [[nodiscard]] Ratio ratio_over_lag(const Term& term, const ExposedSimulant& person, Minute time) const {
    const ConstSimulant one = person.one;
    const Lifeline who = one.lifeline();
    Ratio ratio{1, 1};
    auto spell = person.past.begin();
    for (Minute from = (std::max)(time + 1 - term.lag, one.joined()), until = 0; from <= time; from = until) {
      while (spell != person.past.end() && spell->until <= from) ++spell;
      const PastSpell now = spell != person.past.end() ? *spell : PastSpell{never, exposures_->allowed(one)};
      until = (std::min)({time + 1, now.until, pieces_.end(who, from)});
      if (now.allowed == 0) continue;
      SlotArray<double> slots;
      exposures_->read(one, from, slots);
      const double unchanged = term.formula.at(who, from, slots);
      if (!exposures_->apply(now.allowed, one, from, slots) || !(unchanged > 0 && unchanged < infinity)) continue;
      const double here = not_negative(term.formula.at(who, from, slots)) / unchanged;
      ratio = {ratio.mean + (here - 1) * (until - from) / term.lag, (std::max)(ratio.highest, here)};
    }
    return ratio;
  }

  const MinuteExposures* exposures_;
  MinuteGrid scale_;
  LifePieces pieces_;
  std::vector<double> highest_scales_;  ///< By window.
  std::vector<Term> terms_;
  std::vector<std::size_t> followed_models_;
  Minute longest_lag_ = 0;
};

/// A share or a chance that may depend on exposures.
class PersonalChance {
 public:
  PersonalChance(const Grid& value, const PersonalFactor& factor, const MinuteExposures& exposures, int start_year)
      : value_(value) {
    if (!factor.terms.empty()) factor_.emplace(factor, exposures, value, start_year);
  }

  [[nodiscard]] double at(ConstSimulant one, Minute time) const {
    return value_.at(one.lifeline(), time) * (factor_ ? factor_->at({one}, time) : 1);
  }

 private:
  MinuteGrid value_;
  std::optional<MinuteFactor> factor_;
};

}  // namespace causeway::detail
