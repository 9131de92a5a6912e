#pragma once

#include <causeway/compile/detail/compiled.hpp>
#include <causeway/compile/options.hpp>
#include <causeway/model/target.hpp>

#include <algorithm>
#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

namespace causeway::detail {

struct StateIndex {
  std::size_t model;
  std::size_t state;
};

struct ExitIndex {
  std::size_t model;
  std::size_t state;
  std::size_t exit;

  friend bool operator==(const ExitIndex&, const ExitIndex&) = default;
};

/// The index of the item with this name. `kind` says in an error what the items are.
template <class Item>
std::size_t find_named(const std::vector<Item>& items, std::string_view name, std::string_view kind) {
  for (std::size_t index = 0; index < items.size(); ++index) {
    if (items[index].name == name) return index;
  }
  std::vector<std::string> names;
  names.reserve(items.size());
  for (const Item& item : items) names.push_back(item.name);
  fail("there is no {} \"{}\" here; there are: {}", kind, name, join(names));
}

inline StateIndex find_state(const Compiled& compiled, const StateName& name) {
  if (!name.enum_type) {
    const std::size_t model = find_named(compiled.models, name.model, "model");
    return {model, find_named(compiled.models[model].states, name.state, "state")};
  }
  std::size_t found = none;
  for (std::size_t model = 0; model < compiled.models.size(); ++model) {
    if (compiled.models[model].enum_type != *name.enum_type) continue;
    if (found != none) {
      fail("{} and {} use the same enum; name the state as {{model, state}}", compiled.models[found].name,
           compiled.models[model].name);
    }
    found = model;
  }
  if (found == none) fail("no model of this run has states of the enum {}", name.enum_type->name());
  if (name.enum_value >= compiled.models[found].states.size()) {
    fail("{} has no state numbered {}", compiled.models[found].name, name.enum_value);
  }
  return {found, name.enum_value};
}

inline ExitIndex find_exit(const Compiled& compiled, const Target& target) {
  const StateIndex from = find_state(compiled, target.from);
  const StateIndex to = target.to ? find_state(compiled, *target.to) : StateIndex{from.model, none};
  const CompiledModel& model = compiled.models[from.model];
  const CompiledState& state = model.states[from.state];
  if (to.model != from.model)
    fail("a transition cannot lead from {} to {}", model.name, compiled.models[to.model].name);
  for (std::size_t exit = 0; exit < state.exits.size(); ++exit) {
    if (state.exits[exit].to == to.state) return {from.model, from.state, exit};
  }
  if (!target.to) fail("{}: {} has no excess mortality", model.name, state.name);
  const auto leads_there = [&](const Exit& ending) { return ending.to == to.state; };
  if (std::any_of(state.endings.begin(), state.endings.end(), leads_there)) {
    fail("{}: {} leads to {} after a stay, so there is no rate to multiply", model.name, state.name,
         model.states[to.state].name);
  }
  fail("{} has no transition from {} to {}", model.name, state.name, model.states[to.state].name);
}

inline const Exit& exit_at(const Compiled& compiled, ExitIndex index) {
  return compiled.models[index.model].states[index.state].exits[index.exit];
}

/// As `--scale` writes it: "model:from:to", with "death" for excess mortality.
inline std::string describe_exit(const Compiled& compiled, ExitIndex index) {
  const CompiledModel& model = compiled.models[index.model];
  const std::size_t to = exit_at(compiled, index).to;
  return fmt::format("{}:{}:{}", model.name, model.states[index.state].name,
                     to == none ? "death" : model.states[to].name);
}

/// The most that a rate can be multiplied by: events any denser could not be told apart in a double.
inline double largest_multiplier(const Grid& rate) {
  return (std::min)(1e9, 1e12 / *std::max_element(rate.values.begin(), rate.values.end()));
}

inline void check_multiplier(const Compiled& compiled, ExitIndex index, double value, double most) {
  if (value >= 0 && value <= most) return;
  fail("a multiplier of {} is {}; each, and their product, must be from 0 to {:g}", describe_exit(compiled, index),
       value, most);
}

inline void check_scale(const Compiled& compiled, const Scale& scale) {
  const ExitIndex index = find_exit(compiled, scale.target);
  check_multiplier(compiled, index, scale.factor, largest_multiplier(exit_at(compiled, index).value));
}

}  // namespace causeway::detail
