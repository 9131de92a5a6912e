// A state machine, built from rows that the compiler checks.
#pragma once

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
  /// Builds a model from rows made by `state`, `at_rate`, `after`, `at_once`, `scheduled` and `incidence`, in any
  /// order. The name also keys the model's random numbers.
  template <class... Rows>
  explicit Model(std::string model_name, const Rows&... rows)
      : name(std::move(model_name)), enum_type(typeid(typename detail::EnumOf<Rows...>::type)) {
    constexpr detail::Mistake mistake = detail::first_mistake<Rows...>();
    detail::refuse<mistake>();
    if constexpr (mistake == detail::Mistake::nothing) (add(rows), ...);
  }

  std::string name;                     ///< As the results name it.
  std::type_index enum_type;            ///< The enum whose values name the states.
  std::vector<State> states;            ///< Indexed by enum value.
  std::vector<Transition> transitions;  ///< In the order declared.
  std::optional<Incidence> incidence;   ///< What the inputs mean by incidence, if declared.
  std::vector<Schedule> schedules;      ///< Its scheduled transitions.
  std::vector<Value> values;            ///< Its costs, utilities and losses of QALYs.

 private:
  template <auto Which>
  void add(const StateRow<Which>& row) {
    add_state(static_cast<std::size_t>(Which), row.state, row.values);
  }

  template <detail::ArrowKind Kind, auto From, auto... To>
  void add(const detail::TransitionRow<Kind, From, To...>& row) {
    add_arrows(row.arrows);
  }

  template <auto Into, auto... Among>
  void add(const detail::IncidenceRow<Into, Among...>& row) {
    incidence = row.incidence;
  }

  void add_state(std::size_t index, const State& state, const std::vector<Value>& own);
  void add_arrows(const detail::Arrows& arrows);
};

}  // namespace causeway

#ifndef CAUSEWAY_COMPILED
#include <causeway/model/detail/model.ipp>
#endif
