// The definitions of <causeway/model/model.hpp>.
#pragma once

#include <causeway/model/model.hpp>

namespace causeway {

CAUSEWAY_INLINE void Model::add_state(std::size_t index, const State& state, const std::vector<Value>& own) {
  if (states.size() <= index) states.resize(index + 1);
  states[index] = state;
  for (const Value& value : own) values.push_back(value);
}

CAUSEWAY_INLINE void Model::add_arrows(const detail::Arrows& arrows) {
  for (const Transition& arrow : arrows.transitions) transitions.push_back(arrow);
  for (const Schedule& schedule : arrows.schedules) schedules.push_back(schedule);
  for (const Value& value : arrows.values) values.push_back(value);
}

}  // namespace causeway
