// Causes that compile with no risks, for work that has the models alone.
#pragma once

#include <causeway/compile/detail/risks/personal_sampler.hpp>
#include <causeway/model/cause.hpp>

#include <algorithm>
#include <cstddef>
#include <optional>
#include <vector>

namespace causeway::detail {

/// A rate that names a risk has no input to be held to, and neither has a rate of 0.
inline std::vector<Cause> without_risks(std::vector<Cause> causes) {
  const auto is_personal = [](const std::optional<Rate>& rate) { return rate && names_a_risk(*rate); };
  for (Cause& cause : causes) {
    for (Model& model : cause.models) {
      std::erase_if(model.values, [](const Value& value) { return names_a_risk(value.amount); });
      for (State& state : model.states) {
        if (is_personal(state.excess_mortality)) state.excess_mortality = 0.0;
      }
      for (Schedule& schedule : model.schedules) {
        if (names_a_risk(schedule.probability)) schedule.probability = 1.0;
      }
      for (Transition& arrow : model.transitions) {
        const bool personal_split = is_personal(arrow.share) || std::ranges::any_of(arrow.split, names_a_risk);
        if (is_personal(arrow.rate) || (arrow.rate && personal_split)) arrow.rate = 0.0;
        if (!personal_split) continue;
        arrow.share = 1 / static_cast<double>((std::max)(arrow.split.size(), std::size_t{1}));
        std::ranges::fill(arrow.split, *arrow.share);
      }
    }
  }
  return causes;
}

}  // namespace causeway::detail
