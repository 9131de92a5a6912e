// Who an intervention reaches, in a way that scenarios share.
#pragma once

#include <causeway/analysis/detail/risks/fill.hpp>
#include <causeway/core/detail/build.hpp>
#include <causeway/simulation/simulation.hpp>

#include <cstdint>
#include <string>

namespace causeway {

/// A number for each row, uniform between 0 and 1, that depends only on the seed, the simulant's id and `name`.
/// Use it for exposures and choices that scenarios must share.
inline Eigen::ArrayXd propensity(const Simulation& simulation, const std::string& name) {
  Eigen::ArrayXd each(simulation.size());
  detail::fill_propensities(simulation, name, each.data());
  return each;
}

/// Who an intervention reaches, and when. What it does to them is up to the caller.
struct Intervention {
  std::string name{};   ///< Keys who is reached first; interventions of different names choose independently.
  double coverage = 1;  ///< The share of simulants reached in the end, from 0 to 1.
  Duration start{};     ///< When coverage starts to rise from 0, counted from the start of the run.
  Duration ramp{};      ///< How long it takes to rise, in a straight line.

  /// The share reached at a time since the start of the run.
  [[nodiscard]] double coverage_at(Duration time) const;

  /// For each row, whether the simulant is reached now. Whoever is reached stays so as coverage rises.
  [[nodiscard]] Eigen::ArrayX<bool> covered(const Simulation& simulation) const {
    const Eigen::ArrayXd order = propensity(simulation, "intervention " + name);
    const double share = coverage_at(simulation.elapsed());
    Eigen::ArrayX<bool> reached(order.size());
    for (Eigen::Index row = 0; row < order.size(); ++row) reached.data()[row] = order.data()[row] < share;
    return reached;
  }
};

/// The ids of the rows for which `chosen` is true, to pass to `move`, `remove` and the like.
inline Ids ids_where(const Simulation& simulation, const Eigen::Ref<const Eigen::ArrayX<bool>>& chosen) {
  Eigen::Index count = 0;
  for (Eigen::Index row = 0; row < chosen.size(); ++row) count += chosen.data()[row] ? 1 : 0;
  Ids found(count);
  detail::fill_ids_where(simulation, chosen, found.data());
  return found;
}

}  // namespace causeway

#ifndef CAUSEWAY_COMPILED
#include <causeway/analysis/detail/risks/intervention.ipp>
#endif
