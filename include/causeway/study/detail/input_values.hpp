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

/// Puts each input in the place of its `from_input`. One that is the same for everyone becomes a number, so that a jump
/// at that age or time is exact.
inline void look_up(Rate& rate, const Inputs& inputs) {
  rate = with_leaves(rate, Operation::input, [&](const std::string& name) {
    const Table& table = inputs.at(name);
    const Bin& first = table.bins().front();
    const bool one_number =
        !first.sex && first.ages.start <= 0 && first.ages.end >= oldest_age && first.years == Interval{};
    return one_number ? Rate(first.value).named(name) : Rate(table);
  });
}

/// Whether a model itself has this way from one state to another.
inline bool declares_move(const std::vector<const Model*>& models, const Target& move) {
  const auto ends = find_ends(models, move);
  const Model& model = *models[ends.first.model];
  const auto joins = [&](std::optional<std::size_t> from, std::optional<std::size_t> to) {
    return from == ends.first.state && to == ends.second;
  };
  return std::ranges::any_of(model.transitions, [&](const Transition& arrow) { return joins(arrow.from, arrow.to); }) ||
         std::ranges::any_of(model.schedules, [&](const Schedule& schedule) {
           const Target& arrow = schedule.transition;
           return arrow.to && joins(state_in(model, arrow.from), state_in(model, *arrow.to));
         });
}

inline Value value_of_input(const Table& table, const std::vector<Cause>& causes) {
  if (table.name() == "utility") return baseline_utility(table);
  const std::string_view place = std::string_view(table.name()).substr(table.name().find(':') + 1);
  const Value::Kind kind = table.name().starts_with("cost")      ? Value::Kind::cost
                           : table.name().starts_with("utility") ? Value::Kind::utility
                                                                 : Value::Kind::qaly_loss;
  const auto colons = std::ranges::count(place, ':');
  if (colons == 1 && kind != Value::Kind::qaly_loss) {
    find_state(models_of(causes), parse_state(place));
    return {kind, table, parse_state(place)};
  }
  if (kind == Value::Kind::utility || (colons != 2 && place != other_causes)) {
    fail(
        "the forms are cost:MODEL:STATE, utility:MODEL:STATE and utility, and for cost or qaly_loss, "
        ":MODEL:FROM:TO, where TO may be death, and :other_causes");
  }
  const Target event = parse_target(place);
  if (!is_background(event)) find_ends(models_of(causes), event);
  return {kind, table, {}, event};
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
