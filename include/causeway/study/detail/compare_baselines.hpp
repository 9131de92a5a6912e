// Solves each scenario on the rates as given, calibrated and reconciled, and tests the inputs' past trend.
#pragma once

#include <causeway/analysis/validate.hpp>
#include <causeway/study/detail/adjust_baseline.hpp>
#include <causeway/study/detail/settings.hpp>

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace causeway::detail {

inline std::vector<AvertedOnBaseline> averted_on(std::string_view baseline, std::vector<Setup> setups,
                                                 const StudyPlan& plan, std::vector<Note>& warnings) {
  if (baseline == "calibrated") adjust_rates(setups, calibrate, plan.length);
  if (baseline == "reconciled") adjust_rates(setups, reconcile, plan.length);
  if (plan.hold_all_causes) hold_background(setups, plan.length);
  const auto solved = [&](const Setup& setup) {
    return expect(setup.options, setup.demography, setup.causes, plan.length);
  };
  const Results before = solved(setups.front());
  std::vector<std::string> causes = causes_in(before);
  causes.insert(causes.end(), {other_causes, all_causes});
  std::vector<AvertedOnBaseline> rows;
  for (std::size_t at = 1; at < setups.size(); ++at) {
    const Results after = solved(setups[at]);
    for (const std::string& cause : causes)
      rows.push_back({std::string(baseline), setups[at].name, cause, averted(before, after, cause)});
  }
  for (const Note& note : before.notes()) {
    if (note.kind == Note::Kind::warning) warnings.push_back(note);
  }
  return rows;
}

/// The whole calendar years for which a cause's prevalence is given, if they are ten or more.
inline std::optional<Interval> years_of_prevalence(const Cause& cause) {
  std::vector<double> edges;
  for (const Model& model : cause.models) {
    for (const State& state : model.states) {
      if (state.prevalence) edges = merged_edges(edges, formula_of(*state.prevalence).shape.year_edges);
    }
  }
  std::erase_if(edges, [](double year) { return std::isinf(year); });
  // One value for a long stretch of years is no history.
  if (edges.size() < 3 || std::floor(edges.back()) - std::ceil(edges.front()) < 10) return std::nullopt;
  return Interval{std::ceil(edges.front()), std::floor(edges.back())};
}

/// The expected prevalence in the last year of a run from `start`, beside the input's.
inline std::vector<Comparison> closing_prevalences(Setup setup, int start, int length) {
  setup.options.start_year = start;
  const Results results = expect(setup.options, setup.demography, setup.causes, years(length));
  std::vector<Comparison> found = validate(results, setup.demography, setup.causes, 0).comparisons;
  std::erase_if(found, [&](const Comparison& one) {
    return one.subject.quantity != Quantity::prevalence || one.subject.state.empty() || one.sex ||
           one.year != start + length - 1;
  });
  return found;
}

inline std::optional<double> prevalence_ratio(const std::vector<Comparison>& states, const std::string& cause) {
  double simulated = 0;
  double input = 0;
  for (const Comparison& state : states) {
    if (state.subject.cause != cause) continue;
    simulated += state.simulated;
    input += state.input;
  }
  return input > 0 ? std::optional(simulated / input) : std::nullopt;
}

inline std::vector<PastTrend> past_trends(const Setup& baseline) {
  std::vector<PastTrend> trends;
  std::optional<Interval> solved;
  std::vector<Comparison> held;
  std::vector<Comparison> followed;
  for (const Cause& cause : baseline.causes) {
    const std::optional<Interval> span = years_of_prevalence(cause);
    const std::string& name = cause.facts.name;
    if (!span || std::ranges::find(trends, name, &PastTrend::cause) != trends.end()) continue;
    const auto first = static_cast<int>(span->start);
    const auto last = static_cast<int>(span->end) - 1;
    if (std::exchange(solved, span) != span) {
      held = closing_prevalences(baseline, last, last - first + 1);
      followed = closing_prevalences(baseline, first, last - first + 1);
    }
    const std::optional<double> if_held = prevalence_ratio(held, name);
    const std::optional<double> if_followed = prevalence_ratio(followed, name);
    if (if_held && if_followed) trends.push_back({name, first, last, *if_held, *if_followed});
  }
  return trends;
}

/// A part that cannot be worked out is left out with a warning, since the study itself does not need it.
inline BaselineComparison compare_baselines(std::vector<Setup> setups, const StudyPlan& plan,
                                            std::vector<Note>& notes) {
  for (Setup& setup : setups) {
    setup.options.shard = {};
    setup.options.discount.reset();
  }
  BaselineComparison comparison;
  std::vector<Note> known;
  for (const std::string_view baseline : {"as_given", "calibrated", "reconciled"}) {
    try {
      std::vector<Note> warnings;
      for (const AvertedOnBaseline& row : averted_on(baseline, setups, plan, warnings))
        comparison.averted.push_back(row);
      std::erase_if(warnings, [&](const Note& note) { return contains(known, note); });
      add_each_once(known, warnings);
      if (baseline == "as_given" || warnings.empty() || (baseline == "calibrated" ? plan.calibrate : plan.reconcile))
        continue;  // the study's own runs give these
      const std::string more = warnings.size() > 1 ? fmt::format(" (and {} more)", warnings.size() - 1) : "";
      notes.push_back({Note::Kind::warning, fmt::format("On the {} baseline{}: {}", baseline, more, warnings[0].text)});
    } catch (const Error& error) {
      notes.push_back(
          {Note::Kind::warning, fmt::format("The baseline {} is not compared: {}", baseline, error.what())});
    }
  }
  try {
    comparison.trends = past_trends(setups.front());
  } catch (const Error& error) {
    notes.push_back({Note::Kind::warning, fmt::format("The past trend is not tested: {}", error.what())});
  }
  return comparison;
}

}  // namespace causeway::detail
