// Finds the states and rates that a caller names.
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

inline constexpr ExitIndex background_exit{none, none, none};

/// For a message.
template <class Items>
std::string names_in(const Items& items) {
  std::vector<std::string> names;
  names.reserve(items.size());
  for (const auto& item : items) names.push_back(item.name);
  return join(names);
}

/// The index of the item with this name. `kind` says in an error what the items are.
template <class Items>
std::size_t find_named(const Items& items, std::string_view name, std::string_view kind) {
  for (std::size_t index = 0; index < items.size(); ++index) {
    if (items[index].name == name) return index;
  }
  fail("there is no {} \"{}\" here; there are: {}", kind, name, names_in(items));
}

/// With `own_model`, an enum is taken as that model's, even if others use it too.
inline StateIndex find_state(const Compiled& compiled, const StateName& name, std::size_t own_model = none) {
  if (!name.enum_type) {
    const std::size_t model = find_named(compiled.models, name.model, "model");
    return {model, find_named(compiled.models[model].states, name.state, "state")};
  }
  std::size_t found = none;
  for (std::size_t model = 0; model < compiled.models.size(); ++model) {
    if (compiled.models[model].enum_type != *name.enum_type || (own_model != none && model != own_model)) continue;
    if (found != none) {
      fail("{} and {} use the same enum; name the state as {{model, state}}", compiled.models[found].name,
           compiled.models[model].name);
    }
    found = model;
  }
  if (found == none)
    fail("no model of this run has states of that enum; its models are: {}", names_in(compiled.models));
  if (name.enum_value >= compiled.models[found].states.size()) {
    fail("{} has no state numbered {}", compiled.models[found].name, name.enum_value);
  }
  return {found, name.enum_value};
}

inline bool is_background(const Target& target) {
  return target.from.model == other_causes && target.from.state.empty() && !target.to;
}

/// The state that a target leaves, and the one that it enters or `none`.
inline std::pair<StateIndex, std::size_t> find_ends(const Compiled& compiled, const Target& target,
                                                    std::size_t own_model = none) {
  const StateIndex from = find_state(compiled, target.from, own_model);
  const StateIndex to = target.to ? find_state(compiled, *target.to, own_model) : StateIndex{from.model, none};
  if (to.model != from.model) {
    fail("a transition cannot lead from {} to {}", compiled.models[from.model].name, compiled.models[to.model].name);
  }
  return {from, to.state};
}

/// Background mortality comes back as `background_exit`.
inline ExitIndex find_exit(const Compiled& compiled, const Target& target) {
  if (is_background(target)) return background_exit;
  const auto [from, to] = find_ends(compiled, target);
  const CompiledModel& model = compiled.models[from.model];
  const CompiledState& state = model.states[from.state];
  for (std::size_t exit = 0; exit < state.exits.size(); ++exit) {
    if (state.exits[exit].to == to && !state.exits[exit].balancing) return {from.model, from.state, exit};
  }
  const std::string there = to == none ? "death" : model.states[to].name;
  for (const Exit& ending : state.endings) {
    if (ending.to != to) continue;
    fail("{}: {} leads to {} {}, so there is no rate to multiply", model.name, state.name, there,
         state.is_instant() ? "at once" : "after a stay");
  }
  for (const CompiledSchedule& schedule : model.schedules) {
    if (schedule.from != from.state || schedule.to != to) continue;
    fail("{}: {} leads to {} by a schedule, so there is no rate to multiply", model.name, state.name, there);
  }
  if (to == none) fail("{}: {} has no excess mortality", model.name, state.name);
  fail("{} has no transition from {} to {}", model.name, state.name, there);
}

/// Not for `background_exit`.
inline const Exit& exit_at(const Compiled& compiled, ExitIndex index) {
  return compiled.models[index.model].states[index.state].exits[index.exit];
}

inline const Grid& rate_at(const Compiled& compiled, ExitIndex index) {
  return index == background_exit ? compiled.background : exit_at(compiled, index).value;
}

inline const std::vector<Effect>& effects_at(const Compiled& compiled, ExitIndex index) {
  return index == background_exit ? compiled.background_effects : exit_at(compiled, index).effects;
}

/// As `--scale` writes it: "model:from:to", with "death" for excess mortality, or "other_causes".
inline std::string describe_exit(const Compiled& compiled, ExitIndex index) {
  if (index == background_exit) return other_causes;
  const CompiledModel& model = compiled.models[index.model];
  const std::size_t to = exit_at(compiled, index).to;
  return fmt::format("{}:{}:{}", model.name, model.states[index.state].name,
                     to == none ? "death" : model.states[to].name);
}

/// The most that a rate can be multiplied by: events any denser could not be told apart in a double.
inline double largest_multiplier(const Grid& rate) { return (std::min)(1e9, 1e12 / rate.highest()); }

inline void check_multiplier(const Compiled& compiled, ExitIndex index, double value, double most) {
  if (value >= 0 && value <= most) return;
  fail("a multiplier of {} is {}; each, and their product, must be from 0 to {:g}", describe_exit(compiled, index),
       value, most);
}

}  // namespace causeway::detail
