// The definitions of <causeway/analysis/reconcile.hpp>.
#pragma once

#include <causeway/analysis/detail/calibration/apply_factors.hpp>
#include <causeway/analysis/detail/calibration/fit.hpp>
#include <causeway/analysis/reconcile.hpp>
#include <causeway/core/detail/search.hpp>

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <string>
#include <utility>
#include <vector>

namespace causeway::detail {

/// The causes with every balancing flow that they may need, at a rate of 1.
inline std::vector<Cause> with_every_balancing_flow(std::vector<Cause> causes) {
  for (Cause& cause : causes) {
    for (Model& model : cause.models) {
      if (std::ranges::any_of(model.transitions, [](auto& arrow) { return arrow.balancing; }))
        fail("{} has balancing flows already; reconcile the causes as they were before", model.name);
      for_each_balancing_flow(model, [&](std::size_t from, std::size_t to) {
        model.transitions.push_back({.from = from, .to = to, .rate = 1.0, .balancing = true});
      });
    }
  }
  return causes;
}

/// Joins narrow age groups between which no prevalence steps, up to five years. Holding each of them to a prevalence
/// that is flat and then jumps would take rates that swing from one to the next. Returns whether any were joined.
inline bool join_narrow_groups(Compiled& compiled) {
  std::vector<double> steps;
  for (const CompiledModel& model : compiled.models) {
    for (const CompiledState& state : model.states) {
      if (state.prevalence) steps = merged_edges(std::move(steps), state.prevalence->ages);
    }
  }
  std::vector<double>& groups = compiled.layout.age_groups;
  if (steps.size() < 2) return false;
  std::vector<double> kept{0};
  for (std::size_t group = 1; group < groups.size(); ++group) {
    const double last_step = steps[bin_of(steps, groups[group] + edge_tolerance)];
    const bool wide = age_group(compiled.layout, group).end - kept.back() > 5 + edge_tolerance;
    if (wide || last_step > groups[group - 1] + edge_tolerance) kept.push_back(groups[group]);
  }
  return std::exchange(groups, kept).size() > kept.size();
}

/// How far a cell's mean may lie from its input merely because a smooth curve was given as steps by age. Constant rates
/// draw chords, which miss a parabola by a twelfth of its second difference, and a flat start adds up to an eighth. A
/// group at a cohort's edge, like the last, holds mostly its oldest or youngest, who may still have the next group's
/// value.
inline double error_of_steps(const FitInput& one, const Layout& layout, std::size_t cell) {
  const std::vector<std::size_t> bounds = age_group_bounds(layout);
  const std::size_t groups = layout.age_groups.size();
  const std::size_t younger = cell % groups == 0 ? cell : cell - 1;
  const std::size_t older = cell % groups + 1 == groups ? cell : cell + 1;
  const auto rate = [&](std::size_t at) { return one.rates[at / groups * layout.ages.size() + bounds[at % groups]]; };
  const double below = rate(cell) - rate(younger);
  const double above = rate(older) - rate(cell);
  const bool at_edge = older == cell || one.readings[younger].person_time == 0 || one.readings[older].person_time == 0;
  return at_edge ? (std::max)(std::abs(below), std::abs(above)) : std::abs(above - below) / 4;
}

/// Whether a year of a cause is as close as reconciling would hold it over all ages, and no cell is far out.
inline bool is_consistent(const CauseFit& cause, const Layout& layout) {
  return std::ranges::all_of(cause.inputs, [&](const FitInput& one) {
    Reading pooled;
    for (const Reading& reading : one.readings) pooled += reading;
    for (std::size_t cell = 0; cell < one.readings.size(); ++cell) {
      const Reading& reading = one.readings[cell];
      const double negligible = (reading.expected > 0 ? 1e-7 : 0.01) * pooled.expected;
      // Steps excuse no miss of more than the slack of all ages together.
      const double steps = (std::min)(error_of_steps(one, layout, cell) * reading.person_time,
                                      PrevalenceTarget::slack * pooled.expected);
      if (std::abs(reading.counted - reading.expected) > 0.04 * reading.expected + steps + negligible) return false;
    }
    return std::abs(pooled.counted - pooled.expected) <= PrevalenceTarget::slack * pooled.expected;
  });
}

/// Runs a fit without adjusting anything, and tells for each cause whether it drifts.
inline std::vector<bool> find_drifting(RateFit& fit, const Layout& layout, bool linked) {
  std::vector<bool> drifts(fit.causes.size());
  for (CauseFit& cause : fit.causes) cause.active = false;
  while (!fit.finished() && contains(drifts, false)) {
    fit.next_year();
    for (std::size_t cause = 0; cause < drifts.size(); ++cause) {
      if (is_consistent(fit.causes[cause], layout)) continue;
      // Adjusting one of some linked causes moves the others.
      if (linked) drifts.assign(drifts.size(), true);
      drifts[cause] = true;
    }
  }
  return drifts;
}

/// Sums what reconciling changes, by cause, sex and age group.
class AdjustmentTotals {
 public:
  AdjustmentTotals(const Compiled& compiled, const RateFit& fit)
      : compiled_(compiled), fit_(fit), rows_(compiled.causes.size() * fit.factors.cells()) {}

  void add_year(const std::vector<double>& values) {
    const std::vector<double> sums = by_age_group(compiled_.layout, values.data());
    const std::size_t cells = fit_.factors.cells();
    for (std::size_t cell = 0; cell < cells; ++cell) {
      const double* counts = &sums[cell * compiled_.layout.series.size()];
      for (const CompiledModel& model : compiled_.models) {
        Adjustment& row = rows_[model.cause * cells + cell];
        for (const CompiledState& state : model.states) {
          for (const Exit& exit : state.exits) row.balancing += exit.balancing ? counts[exit.series] : 0;
          if (state.death_series == none) continue;
          row.deaths += counts[state.death_series];
          row.input_deaths += counts[state.death_series] / fit_.causes[model.cause].emr_factor(cell);
        }
      }
      for (std::size_t cause = 0; cause < fit_.causes.size(); ++cause) {
        for (const FitInput& one : fit_.causes[cause].inputs) {
          if (one.input.subject.quantity != Quantity::incidence) continue;
          rows_[cause * cells + cell].cases += one.readings[cell].counted;
          rows_[cause * cells + cell].input_cases += one.readings[cell].expected;
        }
      }
    }
  }

  [[nodiscard]] std::vector<Adjustment> rows() const {
    const std::size_t groups = compiled_.layout.age_groups.size();
    std::vector<Adjustment> all;
    for (std::size_t cause = 0; cause < compiled_.causes.size(); ++cause) {
      const std::size_t pooled = all.size();
      all.push_back({compiled_.causes[cause].name});
      for (std::size_t cell = 0; cell < 2 * groups; ++cell) {
        Adjustment row = rows_[cause * 2 * groups + cell];
        if (row.cases + row.input_cases + row.deaths + row.balancing == 0) continue;
        for (double Adjustment::*count : {&Adjustment::cases, &Adjustment::input_cases, &Adjustment::deaths,
                                          &Adjustment::input_deaths, &Adjustment::balancing}) {
          all[pooled].*count += row.*count;
        }
        row.cause = all[pooled].cause;
        row.sex = sexes[cell / groups];
        row.ages = age_group(compiled_.layout, cell % groups);
        all.push_back(std::move(row));
      }
    }
    return all;
  }

 private:
  const Compiled& compiled_;
  const RateFit& fit_;
  std::vector<Adjustment> rows_;
};

/// The fit aims only at the deaths that a cause's states can carry, so the rest are found here.
inline void list_uncarried(const Compiled& compiled, const RateFit& fit, const std::vector<double>& values,
                           std::vector<Unmet>& unmet) {
  for (const CompiledCause& cause : compiled.causes) {
    if (cause.carried.values == cause.mortality.values) continue;
    const InputRate everyone{{Quantity::cause_mortality, cause.name}, {}, {}, compiled.totals.person_time};
    const auto read = [&](const Grid& rate) {
      return read_against(everyone, by_kept_age(rate, compiled.layout, fit.years()), compiled.layout, values.data());
    };
    const std::vector<Reading> given = read(cause.mortality);
    const std::vector<Reading> carried = read(cause.carried);
    for (std::size_t cell = 0; cell < given.size(); ++cell) {
      if (carried[cell].expected < 0.98 * given[cell].expected)
        unmet.push_back(fit.unmet_in(everyone.subject, cell, carried[cell].expected / given[cell].expected));
    }
  }
}

/// Warns of a cause whose incidence or EMRs moved by a quarter, or whose balancing flows are a quarter of its cases.
inline void warn_if_far(Cause& cause, const Adjustment& pooled) {
  const auto is_far = [](double ratio) { return ratio > 1.25 || ratio < 0.8; };
  std::vector<std::string> moves;
  if (const double ratio = pooled.incidence_ratio().value_or(1); is_far(ratio))
    moves.push_back(fmt::format("incidence {:.2f} times the input", ratio));
  if (const double ratio = pooled.emr_ratio().value_or(1); is_far(ratio))
    moves.push_back(fmt::format("EMRs {:.2f} times the input", ratio));
  if (pooled.balancing > 0.25 * pooled.cases) {
    moves.push_back(pooled.cases > 0 ? fmt::format("{:.0f} balancing moves for every 100 new cases",
                                                   100 * pooled.balancing / pooled.cases)
                                     : "balancing moves in place of new cases");
  }
  if (moves.empty()) return;
  cause.notes.push_back(
      {Note::Kind::warning,
       fmt::format("The inputs of {} are far from consistent: holding its prevalence and deaths takes "
                   "{}. What an intervention averts depends on these adjustments.",
                   cause.facts.name, join(moves, " and "))});
}

}  // namespace causeway::detail

namespace causeway {

CAUSEWAY_INLINE Reconciliation reconcile(Options options, const Demography& demography,
                                         const std::vector<Cause>& causes, Duration length) {
  options = detail::fit_options(std::move(options));
  const std::vector<Cause> open = detail::with_every_balancing_flow(causes);
  detail::Compiled compiled = detail::compile(options, demography, open);
  const bool joined = detail::join_narrow_groups(compiled);
  compiled.layout.ages =
      detail::Sampler::age_starts(detail::merged_edges(compiled.layout.ages, detail::group_splits(compiled.layout)));
  detail::RateFit unadjusted(detail::FitKind::reconciliation, options, compiled, open, length);
  const std::vector<bool> drifts =
      detail::find_drifting(unadjusted, compiled.layout, !options.links.empty() || !options.changes.empty());

  detail::RateFit fit(detail::FitKind::reconciliation, options, compiled, open, length);
  for (std::size_t cause = 0; cause < drifts.size(); ++cause) fit.causes[cause].active = drifts[cause];
  detail::AdjustmentTotals totals(compiled, fit);
  Reconciliation outcome;
  while (!fit.finished()) {
    const std::vector<double> values = fit.next_year();
    fit.list_unmet(0.02, outcome.unmet);
    detail::list_uncarried(compiled, fit, values, outcome.unmet);
    totals.add_year(values);
  }
  outcome.factors = fit.factors.tables(false);
  outcome.adjustments = totals.rows();
  outcome.causes = adjusted(causes, outcome.factors);
  for (Cause& cause : outcome.causes) {
    const auto is_this = [&](const auto& other) { return other.name == cause.facts.name; };
    if (!std::ranges::find_if(fit.causes, is_this)->active) {
      cause.notes.push_back({Note::Kind::remark, fmt::format("The inputs of {} are consistent, so reconciling leaves "
                                                             "them as they are.",
                                                             cause.facts.name)});
    } else {
      cause.notes.push_back({Note::Kind::assumption,
                             "Rates are reconciled so that prevalence and deaths follow the inputs. Balancing flows "
                             "serve only that end: they are neither cures nor new cases."});
      if (joined) {
        cause.notes.push_back({Note::Kind::remark,
                               "Age groups narrower than those of the input prevalences are "
                               "reconciled together, so each alone may still drift."});
      }
    }
    for (const Adjustment& row : outcome.adjustments) {
      if (!row.sex && row.cause == cause.facts.name) detail::warn_if_far(cause, row);
    }
    detail::note_unmet(cause, outcome.unmet, "Reconciliation");
  }
  return outcome;
}

}  // namespace causeway
