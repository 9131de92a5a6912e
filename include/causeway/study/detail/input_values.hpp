// Reads costs, utilities and losses of QALYs from the inputs that are named after their places.
#pragma once

#include <causeway/compile/detail/resolve.hpp>
#include <causeway/model/cause.hpp>
#include <causeway/model/value.hpp>
#include <causeway/rates/inputs.hpp>

#include <algorithm>
#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

namespace causeway::detail {

inline bool is_value_name(std::string_view name) {
  return name == "utility" || name.starts_with("utility:") || name.starts_with("cost:") ||
         name.starts_with("qaly_loss:");
}

inline std::vector<std::string> between_colons(std::string_view name) {
  std::vector<std::string> parts;
  for (std::size_t colon = 0; colon != std::string_view::npos; name.remove_prefix(colon + 1)) {
    colon = name.find(':');
    parts.emplace_back(name.substr(0, colon));
  }
  return parts;
}

inline const Model& model_named(const std::vector<Cause>& causes, const std::string& name) {
  std::vector<std::string_view> names;
  for (const Cause& cause : causes) {
    for (const Model& model : cause.models) {
      if (model.name == name) return model;
      names.emplace_back(model.name);
    }
  }
  fail("there is no model \"{}\" here; there are: {}", name, first_few(names, 12));
}

/// Whether the model itself has this way from one state to another.
inline bool declares_move(const Model& model, std::size_t from, std::size_t to) {
  return std::ranges::any_of(model.transitions,
                             [&](const Transition& arrow) { return arrow.from == from && arrow.to == to; }) ||
         std::ranges::any_of(model.schedules, [&](const Schedule& schedule) {
           const Target& move = schedule.transition;
           return move.from.enum_value == from && move.to && move.to->enum_value == to;
         });
}

inline Value value_of_input(const Table& table, const std::vector<Cause>& causes) {
  const std::vector<std::string> parts = between_colons(table.name());
  const Value::Kind kind = parts[0] == "cost"      ? Value::Kind::cost
                           : parts[0] == "utility" ? Value::Kind::utility
                                                   : Value::Kind::qaly_loss;
  const bool of_events = kind != Value::Kind::utility;
  if (parts.size() == 1) return baseline_utility(table);
  if (parts.size() == 2 && of_events && parts[1] == other_causes) return {kind, table, {}, background_mortality()};
  if (!(parts.size() == 3 && kind != Value::Kind::qaly_loss) && !(parts.size() == 4 && of_events)) {
    fail(
        "the forms are cost:MODEL:STATE, utility:MODEL:STATE and utility, and for cost or qaly_loss, "
        ":MODEL:FROM:TO, where TO may be death, and :other_causes");
  }
  const Model& model = model_named(causes, parts[1]);
  const StateName from(model.name, model.states[find_named(model.states, parts[2], "state")].name);
  if (parts.size() == 3) return {kind, table, from};
  if (parts[3] == "death") return {kind, table, {}, excess_mortality(from)};
  return {
      kind, table, {}, transition(from, {model.name, model.states[find_named(model.states, parts[3], "state")].name})};
}

inline void add_input_values(const Inputs& inputs, const std::vector<Cause>& causes, std::vector<Value>& values) {
  for (const std::string& name : inputs.names()) {
    if (!is_value_name(name)) continue;
    try {
      values.push_back(value_of_input(inputs.at(name), causes));
    } catch (const Error& error) {
      fail("{} matches nothing in the run: {}", name, error.what());
    }
  }
}

}  // namespace causeway::detail
