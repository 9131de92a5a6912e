// Names for the states and rates of a run, for use outside the models that declare them.
#pragma once

#include <causeway/core/detail/build.hpp>
#include <causeway/model/detail/death.hpp>

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <type_traits>
#include <typeindex>
#include <utility>

namespace causeway {

/// Names a state of a running model, as `Stroke::acute` or as `{"ischemic_stroke", "acute"}`.
struct StateName {
  /// By a value of the model's enum. Only one model of the run may use that enum.
  template <class Enum, std::enable_if_t<std::is_enum_v<Enum>, int> = 0>
  StateName(Enum which) : enum_type(typeid(Enum)), enum_value(static_cast<std::size_t>(which)) {
    static_assert(!std::is_same_v<Enum, detail::Death>, "Death is not a state; write transition(from, death).");
  }

  /// By the names that the results use.
  StateName(std::string model_name, std::string state_name)
      : model(std::move(model_name)), state(std::move(state_name)) {}

  std::optional<std::type_index> enum_type{};  ///< Set if it was named by an enum.
  std::size_t enum_value = 0;                  ///< The value of that enum.
  std::string model{};                         ///< Otherwise, the model's name.
  std::string state{};                         ///< And the state's.
};

/// A transition or a way to die. Make one with `transition`, `excess_mortality` or `background_mortality`.
struct Target {
  StateName from;                 ///< The state that the rate acts in.
  std::optional<StateName> to{};  ///< The state that it leads to; empty means death.
};

/// The rate of the transition between two states of one model.
inline Target transition(StateName from, StateName to) { return {std::move(from), std::move(to)}; }

/// With `death` as its end, the same as `excess_mortality(from)`.
inline Target transition(StateName from, detail::Death /*to*/) { return {std::move(from)}; }

/// The excess mortality rate of a state, or its deaths.
inline Target excess_mortality(StateName state) { return {std::move(state)}; }

/// The rate of the deaths that results count under `other_causes`.
inline Target background_mortality() { return {{"other_causes", ""}}; }

/// A target from its text: `MODEL:FROM:TO`, `MODEL:FROM:death` or `other_causes`. Throws `Error` for any other form.
Target parse_target(std::string_view text);

namespace detail {

inline bool is_background(const Target& target) {
  return target.from.model == "other_causes" && target.from.state.empty() && !target.to;
}

/// A state from `MODEL:STATE`.
StateName parse_state(std::string_view text);

}  // namespace detail

}  // namespace causeway

#ifndef CAUSEWAY_COMPILED
#include <causeway/model/detail/target.ipp>
#endif
