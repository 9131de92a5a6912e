// The definitions of <causeway/analysis/testing.hpp>.
#pragma once

#include <causeway/analysis/detail/validation/families.hpp>
#include <causeway/analysis/detail/validation/noise.hpp>
#include <causeway/analysis/testing.hpp>

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <optional>
#include <string>
#include <utility>
#include <vector>

namespace causeway::detail {

inline std::string describe(const Series& series) {
  std::string text =
      fmt::format("{} of {}", to_string(series.measure), series.model.empty() ? series.cause : series.model);
  if (!series.state.empty()) text += " " + series.state;
  if (!series.to_state.empty()) text += " to " + series.to_state;
  return series.category.empty() ? text : fmt::format("{} [{}]", text, series.category);
}

/// Tests a run's values against expected ones, and keeps those that are far out.
class AgreementCheck {
 public:
  explicit AgreementCheck(const ResultData& expected)
      : expected_(expected),
        noise_(expected, expected.tables.get()),
        families_(expected, noise_),
        scopes_(scopes_of(expected)),
        terms_(expected.layout.series.size()) {
    if (!expected.tables) return;
    const Compiled& tables = *expected.tables;
    const auto add = [&](const Charge& charge, std::size_t total) {
      const double lowest = charge.amount.lowest();
      const double highest = charge.amount.highest();
      const Term term{charge.source, (std::max)(highest, -lowest), lowest * highest >= 0 ? charge.series : none};
      terms_[total].push_back(term);
      if (charge.series != total) terms_[charge.series].push_back(term);
    };
    for (const Charge& cost : tables.costs) add(cost, tables.totals.costs);
    for (const PersonalCharge& charge : tables.personal_charges) {
      const Series& series = tables.layout.series[charge.series];
      const bool is_cost = series.measure == Measure::costs;
      const bool is_category = !is_cost && !series.category.empty();
      const Term term{charge.source, is_category ? 1 : largest_size(charge.amount, PersonalFactor().scale, 4, tables),
                      is_category ? charge.series : none};
      terms_[charge.series].push_back(term);
      if (is_cost) terms_[tables.totals.costs].push_back(term);
    }
    for (const Charge& loss : tables.qaly_losses) add(loss, tables.totals.qalys);
    if (tables.totals.qalys == none) return;
    terms_[tables.totals.qalys].push_back({tables.totals.person_time, 1, none});
    for (Term& term : terms_[tables.totals.qalys]) term.alone = none;
  }

  void compare(const CellSums& seen, const CellSums& wanted, const char* label) {
    for (const Scope& scope : scopes_) {
      for (std::size_t series = 0; series < terms_.size(); ++series) {
        const double value = seen.over(series, scope);
        const double mean = wanted.over(series, scope);
        if (value == 0 && mean == 0) continue;
        ++checks_;
        limits_.count(scope.sex.has_value(), scope.year.has_value());
        if (const double found = surprisal_of(series, scope, value, mean); found > -std::log(risk))
          suspects_.push_back({found, &scope, series, value, mean, label});
      }
    }
  }

  Agreement outcome() {
    std::erase_if(suspects_, [&](const Suspect& one) {
      return one.surprisal <= limits_.at(one.scope->sex.has_value(), one.scope->year.has_value());
    });
    std::stable_sort(suspects_.begin(), suspects_.end(),
                     [](const Suspect& a, const Suspect& b) { return a.surprisal > b.surprisal; });
    Agreement outcome{suspects_.empty(),
                      fmt::format("{} of {} values are beyond sampling error", suspects_.size(), checks_)};
    const Layout& layout = expected_.layout;
    for (std::size_t shown = 0; shown < (std::min)(suspects_.size(), std::size_t{8}); ++shown) {
      const auto& [surprisal, scope, series, value, mean, label] = suspects_[shown];
      const Interval ages = scope->age_group ? age_group(layout, *scope->age_group) : Interval{};
      const auto year = scope->year ? std::optional(layout.start_year + static_cast<int>(*scope->year)) : std::nullopt;
      outcome.explanation +=
          fmt::format("\n  {}{} ({}) is {:.6g}, but {:.6g} is expected", label, describe(layout.series[series]),
                      describe_scope(scope->sex, ages, year), value, mean);
    }
    return outcome;
  }

 private:
  static constexpr double risk = 1e-4;  ///< Of a false alarm. The manual promises it.

  /// As the manual states it. Strata of risks leave more in one age group than over all.
  [[nodiscard]] double solver_error(const Scope& scope) const {
    if (!expected_.tables || expected_.tables->risks.factors.empty()) return 1e-3;
    return scope.age_group ? 0.02 : 3e-3;
  }

  /// A part of a cost or of the QALYs: some amount for each of another series' years or events.
  struct Term {
    std::size_t source;
    double largest;     ///< The amount's largest size.
    std::size_t alone;  ///< A series that holds this part alone, if the amount never changes sign.
  };

  struct Suspect {
    double surprisal;
    const Scope* scope;
    std::size_t series;
    double value;
    double mean;
    const char* label;
  };

  /// The stepper keeps time in minutes, so a whole cohort's minute may fall in the next cell.
  [[nodiscard]] double rounding(std::size_t series) const {
    const Measure measure = expected_.layout.series[series].measure;
    const bool timed = measure == Measure::person_time || measure == Measure::ylds;
    return timed ? static_cast<double>(expected_.simulants) / minutes_per_year : 0;
  }

  [[nodiscard]] double surprisal_of(std::size_t series, const Scope& scope, double value, double mean) const {
    const Measure measure = expected_.layout.series[series].measure;
    if (measure != Measure::costs && measure != Measure::qalys && measure != Measure::exposure) {
      return surprisal_beyond(value, mean, solver_error(scope) * mean + rounding(series),
                              families_.widen(noise_.dispersion(series, scope), mean, scope));
    }
    if (!expected_.tables) fail("costs, QALYs and exposures can be checked only against results straight from expect");
    // Gains and losses may cancel in the mean, but their noise adds.
    Dispersion dispersion;
    double gross = 0;
    double margin = 0;
    for (const auto& [source, largest, alone] : terms_[series]) {
      const double size =
          alone != none ? std::abs(noise_.sums.over(alone, scope)) : largest * noise_.sums.over(source, scope);
      if (size > 0) dispersion = dispersion.plus(noise_.dispersion(source, scope).times(largest, largest));
      gross += size;
      margin += solver_error(scope) * size + largest * rounding(source);
    }
    const double gap = (std::max)(std::abs(value - mean) - margin, 0.0);
    return surprisal(gross + gap, gross, families_.widen(dispersion, gross, scope));
  }

  const ResultData& expected_;
  Noise noise_;
  FamilyNoise families_;
  std::vector<Scope> scopes_;
  std::vector<std::vector<Term>> terms_;  ///< By series.
  SurprisalLimits limits_{risk};
  std::size_t checks_ = 0;
  std::vector<Suspect> suspects_;
};

}  // namespace causeway::detail

namespace causeway {

CAUSEWAY_INLINE Agreement check_agreement(const Results& simulated, const Results& expected) {
  const detail::ResultData& run = detail::data_of(simulated);
  const detail::ResultData& mean = detail::data_of(expected);
  if (run.layout.series != mean.layout.series || run.layout.age_groups != mean.layout.age_groups ||
      run.layout.start_year != mean.layout.start_year || run.elapsed != mean.elapsed || run.values.empty()) {
    detail::fail(
        "results can be checked only against others with the same models, age groups and years, and not none; these "
        "cover {:g} years from {} in {} series, and {:g} years from {} in {} series",
        run.elapsed.in_years(), run.layout.start_year, run.layout.series.size(), mean.elapsed.in_years(),
        mean.layout.start_year, mean.layout.series.size());
  }
  if (run.discounted.empty() != mean.discounted.empty())
    detail::fail("results with a discount can be checked only against others that have one");
  detail::AgreementCheck check(mean);
  check.compare({run, run.values}, {mean, mean.values}, "");
  // Discounting only shrinks what a simulant adds, so the same dispersions serve.
  if (!run.discounted.empty()) check.compare({run, run.discounted}, {mean, mean.discounted}, "discounted ");
  return check.outcome();
}

}  // namespace causeway
