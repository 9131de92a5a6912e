// The baseline's people in one cell, as weighted ranks with their relative risks.
#pragma once

#include <causeway/compile/detail/resolve.hpp>
#include <causeway/compile/detail/risks/personal_sampler.hpp>

#include <algorithm>
#include <cmath>
#include <functional>
#include <set>
#include <utility>
#include <vector>

namespace causeway::detail {

/// An effect as the baseline has it.
struct HeldEffect {
  PersonalFormula relative_risk;
  std::vector<ExitIndex> targets;
  bool corrected;
};

/// The people of a `RankRule` in one cell at a time, with each effect's relative risk for each of them.
class ExposedPeople {
 public:
  /// One number for each person.
  using Column = std::vector<double>;

  ExposedPeople(const RiskTables& tables, const std::vector<HeldEffect>& effects)
      : tables_(tables),
        effects_(effects),
        rule_(rule_for(tables, effects)),
        first_in_tail_(rule_.weights.size()),
        constants_(effects.size()),
        relative_risks_(effects.size()),
        rows_(tables.factors.size()) {
    for (std::size_t risk = 0; risk < tables.factors.size(); ++risk) {
      for (const double score : {1 - widest_score, -widest_score, widest_score - 1, widest_score}) {
        rule_.scores.push_back(scores_along(tables, risk, score));
        rule_.weights.push_back(0);
      }
    }
    slots_.assign(rule_.weights.size(), std::vector<double>(tables.altered_slot(0)));
  }

  /// Works out again only what differs from the last cell.
  void move_to(const Cell& cell) {
    bool moved = false;
    for (std::size_t risk = 0; risk < rows_.size(); ++risk) {
      const ExposureTable& table = tables_.baseline_factors[risk];
      if (std::exchange(rows_[risk], &table.row(cell)) == &table.row(cell)) continue;
      moved = true;
      for (std::size_t person = 0; person < slots_.size(); ++person) {
        slots_[person][risk] = slots_[person][tables_.unchanged_slot(risk)] =
            table.exposure(*rows_[risk], rule_.scores[person][risk]);
      }
    }
    for (std::size_t effect = 0; effect < effects_.size(); ++effect) {
      const PersonalFormula& formula = effects_[effect].relative_risk;
      std::vector<double> constants = formula.constants_at(cell);
      if (!moved && constants == constants_[effect]) continue;
      relative_risks_[effect].resize(slots_.size());
      for (std::size_t person = 0; person < slots_.size(); ++person) {
        relative_risks_[effect][person] = not_negative(formula.evaluate<double>(constants, slots_[person]));
      }
      constants_[effect] = std::move(constants);
    }
  }

  [[nodiscard]] Column product_on(ExitIndex target, bool corrected_only) const {
    Column product(slots_.size(), 1);
    for (std::size_t effect = 0; effect < effects_.size(); ++effect) {
      if (!contains(effects_[effect].targets, target) || (corrected_only && !effects_[effect].corrected)) continue;
      std::ranges::transform(product, relative_risks_[effect], product.begin(), std::multiplies());
    }
    return product;
  }

  /// Of a function of the person's index.
  template <class Function>
  [[nodiscard]] double mean(const Function& of_person) const {
    double sum = 0;
    for (std::size_t person = 0; person < first_in_tail_; ++person) sum += rule_.weights[person] * of_person(person);
    return sum;
  }

  [[nodiscard]] double mean(const Column& values) const {
    return mean([&](std::size_t person) { return values[person]; });
  }

  /// A risk in whose far tail the values still matter to their mean, or `none`.
  [[nodiscard]] std::size_t unbounded_risk(const Column& values) const {
    const auto density = [](double score) { return std::exp(-score * score / 2) / std::sqrt(2 * std::numbers::pi); };
    const double whole = mean(values);
    for (std::size_t person = first_in_tail_; person < values.size(); person += 2) {
      const double inner = values[person] * density(widest_score - 1);
      const double outer = values[person + 1] * density(widest_score);
      if (!(inner <= 1e-3 * whole) || (outer > inner && outer > 1e-9 * whole)) return (person - first_in_tail_) / 4;
    }
    return none;
  }

 private:
  /// These counts put the means of steps and bends in up to four risks within one part in a thousand.
  static RankRule rule_for(const RiskTables& tables, const std::vector<HeldEffect>& effects) {
    std::set<std::size_t> named;
    for (const HeldEffect& effect : effects) {
      for (const auto [operation, slot] : effect.relative_risk.steps) {
        if (operation == Operation::exposure) named.insert(slot % tables.factors.size());
      }
    }
    return {tables, {named.begin(), named.end()}, named.size() <= 2 ? std::size_t{4093} : std::size_t{16381}};
  }

  const RiskTables& tables_;
  const std::vector<HeldEffect>& effects_;
  RankRule rule_;
  std::size_t first_in_tail_;  ///< From here on people have no weight: pairs of them show each tail.
  std::vector<std::vector<double>> slots_;
  std::vector<std::vector<double>> constants_;
  std::vector<Column> relative_risks_;
  std::vector<const std::vector<double>*> rows_;
};

/// The `k` for which odds of `k` times each person's relative risk, whose mean is 1, give this prevalence. It is
/// infinite if too few are at risk.
inline double odds_for_prevalence(const ExposedPeople& people, const ExposedPeople::Column& relative_risks,
                                  double prevalence) {
  // The prevalence is concave in k, and this start is too low, so Newton's method climbs to it.
  double k = prevalence / (1 - prevalence);
  for (int step = 0; step < 100 && k < 1e30; ++step) {
    double slope = people.mean([&](std::size_t person) {
      const double well = 1 / (1 + k * relative_risks[person]);
      return relative_risks[person] * well * well;
    });
    const double shortfall = prevalence - people.mean([&](std::size_t person) {
      return k * relative_risks[person] / (1 + k * relative_risks[person]);
    });
    k += shortfall / slope;
    // The next step would be about the square of this one.
    if (shortfall <= 1e-4 * k * slope) return k;
  }
  return infinity;
}

}  // namespace causeway::detail
