#pragma once

#include <causeway/model/detail/outline.hpp>
#include <causeway/model/state.hpp>
#include <causeway/model/transition.hpp>

#include <algorithm>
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
  /// Builds a model from rows made by `state`, `at_rate`, `after` and `incidence`, in any order.
  /// The name also keys the model's random numbers.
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

 private:
  template <auto Which>
  void add(const StateRow<Which>& row) {
    const auto index = static_cast<std::size_t>(Which);
    states.resize((std::max)(states.size(), index + 1));
    states[index] = row.state;
  }

  template <bool Timed, auto From, auto... To>
  void add(const detail::ArrowRow<Timed, From, To...>& row) {
    transitions.insert(transitions.end(), row.transitions.begin(), row.transitions.end());
  }

  template <auto Into, auto... Among>
  void add(const detail::IncidenceRow<Into, Among...>& row) {
    incidence = row.incidence;
  }
};

}  // namespace causeway
