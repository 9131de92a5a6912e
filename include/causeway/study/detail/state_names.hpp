// Rewrites the states of scales, values, schedules and links as text, which is how a study records them.
#pragma once

#include <causeway/model/cause.hpp>
#include <causeway/study/detail/fields.hpp>

#include <vector>

namespace causeway::detail {

/// A name that fits no model is left for the compile stage to refuse.
inline void name_state(StateName& name, const std::vector<Cause>& causes) {
  for (const Cause& cause : causes) {
    for (const Model& model : cause.models) {
      if (name.enum_type == model.enum_type && name.enum_value < model.states.size())
        name = StateName(model.name, model.states[name.enum_value].name);
    }
  }
}

template <class Whole>
void name_states(Whole& whole, const std::vector<Cause>& causes) {
  for_each_part<StateName>(whole, [&](StateName& name) { name_state(name, causes); });
}

}  // namespace causeway::detail
