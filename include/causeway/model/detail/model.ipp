// The definitions of <causeway/model/model.hpp>.
#pragma once

#include <causeway/model/detail/find_state.hpp>
#include <causeway/model/model.hpp>

namespace causeway {

CAUSEWAY_INLINE std::size_t Model::state_index(const std::string& state_name) const {
  return detail::find_named(states, state_name, "state");
}

/// A model keeps its states by number, so that it can be renamed.
CAUSEWAY_INLINE void Model::number_state(StateName& state) const {
  if (state.enum_type && *state.enum_type != enum_type)
    detail::fail("{}: all its states must come from one enum", name);
  if (!state.enum_type) state = StateName(static_cast<detail::NamedState>(state_index(state.state)));
  state.enum_type = enum_type;
}

CAUSEWAY_INLINE void Model::number_states(Target& target) const {
  number_state(target.from);
  if (target.to) number_state(*target.to);
}

CAUSEWAY_INLINE Model& Model::add_state(std::size_t index, State state, std::vector<Value> its_values) {
  detail::separate_time_in_state(state.excess_mortality, state.mortality_by_time);
  if (states.size() <= index) states.resize(index + 1);
  if (!states[index].name.empty()) detail::fail("{}: the state {} is declared twice", name, states[index].name);
  states[index] = std::move(state);
  for (Value& value : its_values) {
    number_state(value.state ? *value.state : value.event.value().from);
    values.push_back(std::move(value));
  }
  return *this;
}

CAUSEWAY_INLINE Model& Model::add_arrows(detail::Arrows arrows) {
  for (Target& ends : arrows.events) number_states(ends);
  for (Transition& arrow : arrows.transitions) detail::separate_time_in_state(arrow.rate, arrow.by_time);
  for (std::size_t index = 0; index < arrows.transitions.size(); ++index) {
    const Target& ends = arrows.events[index];
    Transition& arrow = transitions.emplace_back(arrows.transitions[index]);
    arrow.from = ends.from.enum_value;
    arrow.to = ends.to ? ends.to->enum_value : std::size_t{death};
  }
  for (const Schedule& schedule : arrows.schedules) number_states(schedules.emplace_back(schedule).transition);
  for (const Value& value : arrows.values) number_states(values.emplace_back(value).event.value());
  return *this;
}

}  // namespace causeway
