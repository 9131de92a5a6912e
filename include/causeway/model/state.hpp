// The states of a model, and the row that declares one.
#pragma once

#include <causeway/model/by_time.hpp>
#include <causeway/model/value.hpp>
#include <causeway/rates/rate.hpp>

#include <optional>
#include <string>
#include <type_traits>
#include <utility>
#include <vector>

namespace causeway {

/// One state of a model, as `Model` stores it. Declare one with `state`.
struct State {
  std::string name{};                            ///< As the results name it.
  std::optional<Rate> prevalence{};              ///< The share of people who start in it; empty means none.
  std::optional<Rate> excess_mortality{};        ///< Extra deaths per person-year in it; empty means none.
  std::optional<Rate> disability_weight{};       ///< From 0 to 1; empty means none, or unknown.
  bool disability_unknown = false;               ///< It disables, but by an unknown weight, so YLDs are left out.
  std::optional<TimeCurve> mortality_by_time{};  ///< If set, it multiplies `excess_mortality`.
  std::optional<Rate> birth_prevalence{};        ///< The share of newborns who start in it; empty means none.
};

/// The row of a model that declares a state, by its enum value `Which` or by its name alone. Each call returns the row
/// with one more property.
template <auto Which>
struct StateRow {
  State state;                  ///< What has been declared so far.
  std::vector<Value> values{};  ///< And its costs and utility.

  /// The share of the whole population in this state at the start, from 0 to 1.
  [[nodiscard]] StateRow prevalence(const Rate& share) const { return with(&State::prevalence, share); }

  /// The share of newborns who start in this state, from 0 to 1.
  [[nodiscard]] StateRow birth_prevalence(const Rate& share) const { return with(&State::birth_prevalence, share); }

  /// Deaths per person-year in this state, on top of all other mortality.
  [[nodiscard]] StateRow excess_mortality(const Rate& rate) const {
    StateRow row = with(&State::excess_mortality, rate);
    row.state.mortality_by_time.reset();
    return row;
  }

  /// The same by the time since entry, such as since diagnosis.
  [[nodiscard]] StateRow excess_mortality(const RateByTime& rate) const {
    StateRow row = with(&State::excess_mortality, rate.factor.value_or(1));
    row.state.mortality_by_time = rate.curve;
    return row;
  }

  /// The disability weight, from 0 to 1. An empty one means unknown: the YLDs are then left out, never shown as 0.
  [[nodiscard]] StateRow disability(const std::optional<Rate>& weight) const {
    StateRow row = with(&State::disability_weight, weight);
    row.state.disability_unknown = !row.state.disability_weight;
    return row;
  }

  /// A cost per person-year in this state. Costs of different categories add.
  [[nodiscard]] StateRow cost(const Rate& per_year, const std::string& category = {}) const {
    return with(causeway::cost(which(), per_year, category));
  }

  /// The utility, from -1 to 1. It multiplies the baseline utility and those of a person's other states.
  [[nodiscard]] StateRow utility(const Rate& weight) const { return with(causeway::utility(which(), weight)); }

  /// A cost for each death that this state brings.
  [[nodiscard]] StateRow death_cost(const Rate& each, const std::string& category = {}) const {
    return with(causeway::cost(causeway::excess_mortality(which()), each, category));
  }

  /// A cost for each death of someone in this state, whatever they die of.
  [[nodiscard]] StateRow cost_of_dying(const Rate& each, const std::string& category = {}) const {
    return with(causeway::cost_of_dying(which(), each, category));
  }

  /// The QALYs lost at each death that this state brings, besides those of the years not lived.
  [[nodiscard]] StateRow death_qaly_loss(const Rate& each) const {
    return with(qaly_loss(causeway::excess_mortality(which()), each));
  }

 private:
  [[nodiscard]] StateName which() const {
    return std::is_same_v<decltype(Which), detail::NamedState> ? StateName("", state.name) : StateName(Which);
  }

  [[nodiscard]] StateRow with(std::optional<Rate> State::*property, const std::optional<Rate>& value) const {
    StateRow row = *this;
    row.state.*property = value;
    return row;
  }

  [[nodiscard]] StateRow with(const Value& value) const {
    StateRow row = *this;
    row.values.push_back(value);
    return row;
  }
};

/// Declares a state. `Which` is a value of the model's own enum; the one with value 0 takes everyone not in another.
template <auto Which>
StateRow<Which> state(std::string name) {
  static_assert(std::is_enum_v<decltype(Which)>, "A state must be a value of an enum.");
  return {State{std::move(name)}};
}

/// Declares a state by its name alone, for `Model::add`.
inline StateRow<detail::by_name> state(std::string name) { return {State{std::move(name)}}; }

}  // namespace causeway
