// Adjusts a baseline, and gives every scenario the same adjustments.
#pragma once

#include <causeway/analysis/hold_all_causes.hpp>
#include <causeway/study/detail/setups.hpp>

#include <utility>
#include <vector>

namespace causeway::detail {

/// `method` is `calibrate` or `reconcile`, whose result this returns.
template <class Method>
auto adjust_rates(std::vector<Setup>& setups, const Method& method, Duration length) {
  const Setup& baseline = setups.front();
  auto found = method(baseline.options, baseline.demography, baseline.causes, length);
  for (Setup& setup : setups) {
    setup.causes = setup.rebuilt ? adjusted(std::move(setup.causes), found.factors) : found.causes;
    if (setup.rebuilt) setup.demography.baseline_causes = found.causes;
  }
  return found;
}

inline void hold_background(std::vector<Setup>& setups, Duration length) {
  const Setup& baseline = setups.front();
  const Demography held = hold_all_causes(baseline.options, baseline.demography, baseline.causes, length);
  for (Setup& setup : setups) {
    setup.demography.modelled_mortality = held.modelled_mortality;
    setup.demography.modelled_disability = held.modelled_disability;
    add_each_once(setup.demography.notes, held.notes);
  }
}

}  // namespace causeway::detail
