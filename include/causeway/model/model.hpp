// A state machine, built from rows: by an enum, which the compiler checks, or by names at run time.
#pragma once

#include <causeway/model/cycles.hpp>
#include <causeway/model/detail/outline.hpp>
#include <causeway/model/state.hpp>
#include <causeway/model/transition.hpp>

#include <cstddef>
#include <optional>
#include <string>
#include <typeindex>
#include <utility>
#include <vector>

namespace causeway {

/// A state machine. Every simulant is in exactly one of its states.
class Model {
 public:
  /// Builds a model from rows made by `state`, `at_rate`, `after`, `at_once`, `scheduled`, `incidence`, `Cycles`
  /// and `each_cycle`, in any order. The name also keys the model's random numbers.
  template <class... Rows>
  explicit Model(std::string model_name, const Rows&... rows)
      : name(std::move(model_name)), enum_type(typeid(typename detail::EnumOf<Rows...>::type)) {
    constexpr detail::Mistake mistake = detail::first_mistake<Rows...>();
    detail::refuse<mistake>();
    if constexpr (mistake == detail::Mistake::nothing) (add(rows), ...);
  }

  /// A model with no states yet, to be built with `add`. A run checks it by the same rules as the compiler.
  static Model named(std::string name) { return {std::move(name), typeid(detail::NamedState)}; }

  /// Adds a state. One that has only a name goes after the others, and the first takes everyone not in another.
  template <auto Which>
  Model& add(const StateRow<Which>& row) {
    constexpr bool is_named = std::is_same_v<decltype(Which), detail::NamedState>;
    return add_state(is_named ? states.size() : static_cast<std::size_t>(Which), row.state, row.values);
  }

  /// Adds a transition or a schedule. Throws `Error`, and adds nothing, if it names a state that has not been added.
  template <detail::ArrowKind Kind, auto From, auto... To>
  Model& add(const detail::TransitionRow<Kind, From, To...>& row) {
    return add_arrows(row.arrows);
  }

  /// Sets `incidence`.
  template <auto Into, auto... Among>
  Model& add(const detail::IncidenceRow<Into, Among...>& row) {
    incidence = row.incidence;
    return *this;
  }

  /// Sets `cycles`.
  Model& add(const Cycles& row) {
    cycles = row;
    return *this;
  }

  /// A state's place in `states`, as `Incidence` takes it. Throws `Error` if there is none of this name.
  [[nodiscard]] std::size_t state_index(const std::string& state_name) const;

  std::string name;                     ///< As the results name it.
  std::type_index enum_type;            ///< The enum whose values name the states.
  std::vector<State> states;            ///< Indexed by enum value.
  std::vector<Transition> transitions;  ///< In the order declared.
  std::optional<Incidence> incidence;   ///< What the inputs mean by incidence, if declared.
  std::vector<Schedule> schedules;      ///< Its scheduled transitions.
  std::vector<Value> values;            ///< Its costs, utilities and losses of QALYs.
  std::optional<Cycles> cycles;         ///< Set if it is a model in cycles.

 private:
  Model(std::string model_name, const std::type_info& states_enum)
      : name(std::move(model_name)), enum_type(states_enum) {}

  Model& add_state(std::size_t index, State state, std::vector<Value> its_values);
  Model& add_arrows(detail::Arrows arrows);
  void number_states(Target& target) const;
  void number_state(StateName& state) const;
};

}  // namespace causeway

#ifndef CAUSEWAY_COMPILED
#include <causeway/model/detail/model.ipp>
#endif
