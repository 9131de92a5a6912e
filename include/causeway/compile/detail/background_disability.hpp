// Takes the causes' disability out of that of all causes.
#pragma once

#include <causeway/compile/detail/background.hpp>
#include <causeway/model/demography.hpp>

#include <algorithm>
#include <string>
#include <vector>

namespace causeway::detail {

/// The mean weight that the models' input prevalences give, if the models are independent.
inline Grid disability_by_prevalence(const std::vector<CompiledModel>& models, int start_year) {
  std::vector<const Grid*> grids;
  for (const CompiledModel& model : models) {
    for (const CompiledState& state : model.states) {
      if (state.weight) grids.push_back(&*state.weight);
      if (state.prevalence) grids.push_back(&*state.prevalence);
    }
  }
  return tabulate_over(grids, start_year, [&](const Cell& cell) {
    const auto weight = [&](const CompiledState& state) { return state.weight ? state.weight->at(cell) : 0; };
    double healthy = 1;
    for (const CompiledModel& model : models) {
      const double first = weight(model.states.front());
      double mean = first;
      for (const CompiledState& state : model.states)
        mean += state.prevalence ? state.prevalence->at(cell) * (weight(state) - first) : 0;
      healthy *= 1 - mean;
    }
    return 1 - healthy;
  });
}

/// Disabilities combine by multiplying the health that each leaves. The background's serves healthy years alone, so a
/// fault in it must not stop the run.
inline void add_background_disability(const Demography& demography, const Compiled& baseline, Sampler& sampler,
                                      Compiled& compiled) {
  if (!demography.disability) return;
  std::string gap;
  const Grid all = compact(sampler.sample(*demography.disability, "the disability of all causes", {}, infinity, &gap));
  if (gap.empty() && all.highest() > 1) gap = fmt::format("it reaches {:g} YLDs per person-year.", all.highest());
  if (!gap.empty()) {
    const std::string text =
        "Healthy years count only the simulated causes, as the disability of all causes cannot "
        "be used: " +
        gap;
    return add_once(compiled.notes, {Note::Kind::warning, text});
  }
  const Grid modelled = demography.modelled_disability
                            ? compact(sampler.sample(*demography.modelled_disability, "the modelled disability", {}, 1))
                            : disability_by_prevalence(baseline.models, compiled.start_year);
  CellTally exceeded;
  compiled.background_disability = compact(tabulate_over({&all, &modelled}, compiled.start_year, [&](const Cell& cell) {
    if (modelled.at(cell) > 1.01 * all.at(cell)) exceeded.add(cell);
    return modelled.at(cell) < all.at(cell) ? 1 - (1 - all.at(cell)) / (1 - modelled.at(cell)) : 0;
  }));
  compiled.all_cause_disability = all;
  if (exceeded.empty() || demography.modelled_mortality) return;  // `hold_all_causes` gives its own warning
  add_once(compiled.notes, {Note::Kind::warning, fmt::format("The simulated causes have more YLDs than all causes for "
                                                             "{}, so healthy years there count theirs alone.",
                                                             exceeded.describe())});
}

}  // namespace causeway::detail
