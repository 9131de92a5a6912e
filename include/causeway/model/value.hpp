// Costs, utilities and losses of QALYs, attached to states and events.
#pragma once

#include <causeway/model/target.hpp>
#include <causeway/rates/rate.hpp>

#include <cstdint>
#include <optional>
#include <string>
#include <utility>

namespace causeway {

/// A cost or an effect on QALYs. A model's rows declare their own; the functions below make one for `Options::values`.
/// There it replaces any earlier one of the same kind, place and category; two such in one model's rows are refused
/// when a run is set up. It may vary by sex, age and date, and one per person-year in a state by
/// `person::time_in_state`.
struct Value {
  /// What is valued.
  enum class Kind : std::uint8_t {
    cost,       ///< Money per person-year in a state, or for each event. It may be negative.
    utility,    ///< QALYs per person-year, from -1 to 1. A person's utilities multiply.
    qaly_loss,  ///< QALYs lost at each event. It may be negative.
  };

  Kind kind = Kind::cost;            ///< What is valued.
  Rate amount = 0.0;                 ///< In that kind's unit.
  std::optional<StateName> state{};  ///< The state that it accrues in.
  std::optional<Target> event{};     ///< Or the transition or death that brings it. With neither, everyone has it.
  std::string category{};            ///< Splits costs in the results; costs of different categories add.
  bool on_dying = false;             ///< It is for each death in `state`, of any cause, and not for the time there.
};

/// A cost per person-year in a state.
inline Value cost(StateName state, Rate per_year, std::string category = {}) {
  return {Value::Kind::cost, std::move(per_year), std::move(state), {}, std::move(category)};
}

/// A cost for each transition or death.
inline Value cost(Target event, Rate each, std::string category = {}) {
  return {Value::Kind::cost, std::move(each), {}, std::move(event), std::move(category)};
}

/// A cost for each death of someone who is in a state, whatever they die of, such as that of care at the end of life.
inline Value cost_of_dying(StateName state, Rate each, std::string category = {}) {
  return {Value::Kind::cost, std::move(each), std::move(state), {}, std::move(category), true};
}

/// The utility of a state, from -1 to 1. It multiplies the baseline utility and those of a person's other states.
inline Value utility(StateName state, Rate weight) {
  return {Value::Kind::utility, std::move(weight), std::move(state)};
}

/// Everyone's utility before that of any state, from -1 to 1. Without it, that is 1.
inline Value baseline_utility(Rate weight) { return {Value::Kind::utility, std::move(weight)}; }

/// The QALYs lost at each transition or death.
inline Value qaly_loss(Target event, Rate each) {
  return {Value::Kind::qaly_loss, std::move(each), {}, std::move(event)};
}

}  // namespace causeway
