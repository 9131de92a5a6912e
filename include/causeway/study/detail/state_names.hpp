// Rewrites the states of scales, values, schedules and links as text, which is how a study records them.
#pragma once

#include <causeway/model/cause.hpp>
#include <causeway/model/detail/find_state.hpp>
#include <causeway/study/detail/fields.hpp>

#include <vector>

namespace causeway::detail {

/// A name that fits no model is left for the compile stage to refuse.
inline void name_state(StateName& name, const std::vector<Cause>& causes) {
  for (const Model* model : models_of(causes)) {
    if (const auto state = state_in(*model, name)) name = StateName(model->name, model->states[*state].name);
  }
}

template <class Whole>
void name_states(Whole& whole, const std::vector<Cause>& causes) {
  for_each_part<StateName>(whole, [&](StateName& name) { name_state(name, causes); });
}

}  // namespace causeway::detail
