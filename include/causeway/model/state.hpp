#pragma once

#include <causeway/rates/rate.hpp>

#include <cstdint>
#include <optional>
#include <string>
#include <type_traits>
#include <utility>

namespace causeway {

/// One state of a model, as `Model` stores it. Declare one with `state`.
struct State {
  std::string name{};                       ///< As the results name it.
  std::optional<Rate> prevalence{};         ///< The share of people who start in it; empty means none.
  std::optional<Rate> excess_mortality{};   ///< Extra deaths per person-year in it; empty means none.
  std::optional<Rate> disability_weight{};  ///< From 0 to 1; empty means none, or unknown.
  bool disability_unknown = false;          ///< It disables, but by an unknown weight, so YLDs are left out.
};

/// The row of a model that declares the state `Which`. Each call returns the row with one more property.
template <auto Which>
struct StateRow {
  State state;  ///< What has been declared so far.

  /// The share of the whole population in this state at the start, from 0 to 1.
  [[nodiscard]] StateRow prevalence(const Rate& share) const { return with(&State::prevalence, share); }

  /// Deaths per person-year in this state, on top of all other mortality.
  [[nodiscard]] StateRow excess_mortality(const Rate& rate) const { return with(&State::excess_mortality, rate); }

  /// The disability weight, from 0 to 1. An empty one means unknown: the YLDs are then left out, never shown as 0.
  [[nodiscard]] StateRow disability(const std::optional<Rate>& weight) const {
    StateRow row = with(&State::disability_weight, weight);
    row.state.disability_unknown = !row.state.disability_weight;
    return row;
  }

 private:
  [[nodiscard]] StateRow with(std::optional<Rate> State::*property, const std::optional<Rate>& value) const {
    StateRow row = *this;
    row.state.*property = value;
    return row;
  }
};

/// Declares a state. `Which` is a value of the model's own enum; the one with value 0 takes everyone not in another.
template <auto Which>
StateRow<Which> state(std::string name) {
  static_assert(std::is_enum_v<decltype(Which)>, "A state must be a value of an enum.");
  return {State{std::move(name)}};
}

}  // namespace causeway
