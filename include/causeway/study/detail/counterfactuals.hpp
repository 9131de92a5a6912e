// The runs that attribute burden: a scenario with one risk, or all, at its lowest.
#pragma once

#include <causeway/core/detail/search.hpp>
#include <causeway/study/detail/describe.hpp>
#include <causeway/study/detail/setups.hpp>

#include <algorithm>
#include <optional>
#include <string>
#include <utility>
#include <vector>

namespace causeway::detail {

/// A change to its lowest for each risk that has one, if the plan attributes burden.
inline std::vector<ExposureChange> changes_to_lowest(const StudyPlan& plan, const Options& options) {
  std::vector<ExposureChange> changes;
  if (plan.skip_attribution || plan.totals_only) return changes;
  for (const Risk& risk : options.risks) {
    if (risk.lowest || risk.distribution.kind == Exposure::Kind::categories)
      changes.push_back({risk.name, risk.lowest.value_or(0)});
  }
  return changes;
}

inline void warn_of_unattributed_risks(const StudyPlan& plan, const Options& options, std::vector<Note>& notes) {
  const std::vector<ExposureChange> attributed = changes_to_lowest(plan, options);
  for (const Risk& risk : options.risks) {
    if (attributed.empty() || std::ranges::count(attributed, risk.name, &ExposureChange::risk) > 0) continue;
    notes.push_back(
        {Note::Kind::warning,
         fmt::format("The risk {} has no lowest exposure, so the burden attributed to all_risks leaves it out.",
                     risk.name)});
  }
}

/// One for each such risk, and one for them together unless there is only one.
inline std::size_t counterfactual_count(const StudyPlan& plan, const Options& options) {
  const std::size_t risks = changes_to_lowest(plan, options).size();
  return risks > 1 ? risks + 1 : risks;
}

/// The changes take the place of any others to the same risks, and come first, so that they reach the risks that those
/// drive. Effects of all these lose their lags. The other effects keep theirs, as in the actual run.
inline Setup with_lowest(Setup setup, const std::vector<ExposureChange>& lowest) {
  Options& options = setup.options;
  std::vector<std::string> moved;
  moved.reserve(lowest.size());
  for (const ExposureChange& change : lowest) moved.push_back(change.risk);
  std::erase_if(options.changes, [&](const ExposureChange& change) { return contains(moved, change.risk); });
  const auto follows = [&](const Rate& formula) {
    return std::ranges::any_of(risks_named_in(formula), [&](const std::string& risk) { return contains(moved, risk); });
  };
  for (const ExposureChange& change : options.changes) {
    if (follows(change.to)) moved.push_back(change.risk);
  }
  for (ExposureEffect& effect : options.effects) {
    if (follows(effect.relative_risk)) effect.lag = {};
  }
  options.changes.insert(options.changes.begin(), lowest.begin(), lowest.end());
  options.discount.reset();
  return setup;
}

/// Calls `visit(risk, setup)` for each run that `counterfactual_count` counts.
template <class Visit>
void for_each_counterfactual(const StudyPlan& plan, const Setup& actual, const Visit& visit) {
  const auto attempt = [&](const std::string& risk, const std::vector<ExposureChange>& lowest) {
    try {
      visit(risk, with_lowest(actual, lowest));
    } catch (const Error& error) {
      fail(
          "with {} at the lowest exposure, to attribute burden (which --skip-attribution or "
          "StudyPlan::skip_attribution turns off): {}",
          risk, error.what());
    }
  };
  const std::vector<ExposureChange> changes = changes_to_lowest(plan, actual.options);
  for (const ExposureChange& change : changes) attempt(change.risk, {change});
  if (changes.size() > 1) attempt(all_risks, changes);
}

}  // namespace causeway::detail
