// Finds the rates that a caller names.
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

struct ExitIndex {
  std::size_t model;
  std::size_t state;
  std::size_t exit;

  friend bool operator==(const ExitIndex&, const ExitIndex&) = default;
};

inline constexpr ExitIndex background_exit{none, none, none};

/// Background mortality comes back as `background_exit`.
inline ExitIndex find_exit(const Compiled& compiled, const Target& target) {
  if (is_background(target)) return background_exit;
  const auto [from, to] = find_ends(compiled.models, target);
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

inline Domain domain_at(const Compiled& compiled, ExitIndex index) {
  return index == background_exit ? Domain{} : exit_at(compiled, index).domain;
}

inline const PersonalFactor& personal_at(const Compiled& compiled, ExitIndex index) {
  return index == background_exit ? compiled.background_personal : exit_at(compiled, index).personal;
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
