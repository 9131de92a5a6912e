// The one place that finds a state from its name, among declared models or compiled ones.
#pragma once

#include <causeway/core/error.hpp>
#include <causeway/model/target.hpp>

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace causeway::detail {

/// Stands for a series that is not kept, for no model, and for death as the target of an exit.
inline constexpr std::size_t none = ~std::size_t{0};

struct StateIndex {
  std::size_t model;
  std::size_t state;
};

/// So that lists of things and lists of pointers to them read alike.
template <class Item>
const auto& pointee(const Item& item) {
  if constexpr (std::is_pointer_v<Item>) {
    return *item;
  } else {
    return item;
  }
}

/// For a message.
template <class Items>
std::string names_in(const Items& items) {
  std::vector<std::string> names;
  names.reserve(items.size());
  for (const auto& item : items) names.push_back(pointee(item).name);
  return first_few(names, 64);
}

/// The index of the item with this name. `kind` says in an error what the items are.
template <class Items>
std::size_t find_named(const Items& items, std::string_view name, std::string_view kind) {
  for (std::size_t index = 0; index < items.size(); ++index) {
    if (pointee(items[index]).name == name) return index;
  }
  fail("there is no {} \"{}\" here; there are: {}", kind, name, names_in(items));
}

/// The state's index, if it is one of this model's.
template <class AnyModel>
std::optional<std::size_t> state_in(const AnyModel& model, const StateName& name) {
  if (name.enum_type ? *name.enum_type != model.enum_type : name.model != model.name) return std::nullopt;
  for (std::size_t state = 0; state < model.states.size(); ++state) {
    if (name.enum_type ? name.enum_value == state : name.state == model.states[state].name) return state;
  }
  return std::nullopt;
}

/// With `declarer`, an enum is taken as that model's, even if others use it too.
template <class Models>
StateIndex find_state(const Models& models, const StateName& name, std::size_t declarer = none) {
  std::size_t found = name.enum_type ? none : find_named(models, name.model, "model");
  for (std::size_t index = 0; name.enum_type && index < models.size(); ++index) {
    if (pointee(models[index]).enum_type != *name.enum_type || (declarer != none && index != declarer)) continue;
    if (found != none) {
      fail("{} and {} use the same enum; name the state as {{model, state}}", pointee(models[found]).name,
           pointee(models[index]).name);
    }
    found = index;
  }
  if (found == none) fail("no model of this run has states of that enum; its models are: {}", names_in(models));
  const auto& model = pointee(models[found]);
  if (const auto state = state_in(model, name)) return {found, *state};
  if (name.enum_type) fail("{} has no state numbered {}", model.name, name.enum_value);
  fail("there is no state \"{}\" here; there are: {}", name.state, names_in(model.states));
}

/// The state that a target leaves, and the one that it enters or `none`.
template <class Models>
std::pair<StateIndex, std::size_t> find_ends(const Models& models, const Target& target, std::size_t declarer = none) {
  const StateIndex from = find_state(models, target.from, declarer);
  const StateIndex to = target.to ? find_state(models, *target.to, declarer) : StateIndex{from.model, none};
  if (to.model != from.model) {
    fail("a transition cannot lead from {} to {}", pointee(models[from.model]).name, pointee(models[to.model]).name);
  }
  return {from, to.state};
}

}  // namespace causeway::detail
