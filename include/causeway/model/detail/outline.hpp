// The rules for a model's shape. The compiler applies them to rows, and a run to any model however it was made.
#pragma once

#include <causeway/model/cycles.hpp>
#include <causeway/model/state.hpp>
#include <causeway/model/transition.hpp>

#include <algorithm>
#include <array>
#include <cstddef>
#include <type_traits>
#include <utility>

namespace causeway::detail {

/// States are stored in one byte, and the top values mark other things.
inline constexpr std::size_t most_states = 64;

enum class Mistake {
  nothing,
  unknown_row,
  no_state,
  mixed_enums,
  repeated_state,
  undeclared_state,
  numbering,
  repeated_arrow,
  loop,
  misplaced_death,
  exit_from_instant,
  two_stays,
  two_incidences
};

/// Is told of each state, row and arrow, and keeps the gravest mistake only, so that there is one sentence.
class Outline {
 public:
  constexpr void note(Mistake found, std::size_t where = 0) {
    if (mistake != Mistake::nothing && mistake <= found) return;
    mistake = found;
    state = where;
  }

  constexpr void add_state(std::size_t index) {
    if (std::exchange(use(index).declared, true) && index < most_states) note(Mistake::repeated_state, index);
    ++state_count_;
  }

  /// A row is one way out, which may split into several arrows.
  constexpr void add_row(ArrowKind kind, std::size_t from) {
    Facts& facts = use(from);
    facts.instant |= kind == ArrowKind::instant;
    if (++facts.rows > 1 && facts.instant) note(Mistake::exit_from_instant, from);
    if (kind == ArrowKind::stay && std::exchange(facts.has_stay, true)) note(Mistake::two_stays, from);
  }

  constexpr void add_arrow(ArrowKind kind, std::size_t from, std::size_t to) {
    if (to != death) use(to);
    if (to == from) note(Mistake::loop, from);
    if (to == death && (kind == ArrowKind::rate || kind == ArrowKind::schedule)) note(Mistake::misplaced_death, from);
    if (kind == ArrowKind::schedule) return;
    if (std::exchange(use(from).leads_to[(std::min)(to, most_states)], true)) note(Mistake::repeated_arrow, from);
  }

  constexpr void add_incidence(const auto& states) {
    for (const std::size_t index : states) use(index);
    if (std::exchange(has_incidence_, true)) note(Mistake::two_incidences);
  }

  constexpr void finish() {
    if (state_count_ == 0) note(Mistake::no_state);
    for (std::size_t index = 0; index < most_states; ++index) {
      if (states_[index].used && !states_[index].declared) note(Mistake::undeclared_state, index);
      if (states_[index].used && index >= state_count_) note(Mistake::numbering, index);
    }
  }

  Mistake mistake = Mistake::nothing;
  std::size_t state = 0;  ///< Where it is.

 private:
  struct Facts {
    bool used = false;
    bool declared = false;
    bool has_stay = false;
    bool instant = false;
    int rows = 0;
    std::array<bool, most_states + 1> leads_to{};  ///< Death is last.
  };

  constexpr Facts& use(std::size_t index) {
    if (index >= most_states) note(Mistake::numbering, index);
    Facts& facts = states_[(std::min)(index, most_states)];
    facts.used = true;
    return facts;
  }

  std::array<Facts, most_states + 1> states_{};  ///< The last takes every index out of range.
  std::size_t state_count_ = 0;
  bool has_incidence_ = false;
};

template <class Enum, auto Value>
constexpr std::size_t numbered(Outline& outline) {
  if (!std::is_same_v<decltype(Value), Enum> && !std::is_same_v<decltype(Value), Death>)
    outline.note(Mistake::mixed_enums);
  return static_cast<std::size_t>(Value);
}

template <class Enum, auto Which>
constexpr void outline_row(Outline& outline, const StateRow<Which>* /*row*/) {
  if (std::is_same_v<decltype(Which), NamedState>) outline.note(Mistake::mixed_enums);
  outline.add_state(numbered<Enum, Which>(outline));
}

template <class Enum, ArrowKind Kind, auto From, auto... To>
constexpr void outline_row(Outline& outline, const TransitionRow<Kind, From, To...>* /*row*/) {
  outline.add_row(Kind, numbered<Enum, From>(outline));
  (outline.add_arrow(Kind, static_cast<std::size_t>(From), numbered<Enum, To>(outline)), ...);
}

template <class Enum, auto Into, auto... Among>
constexpr void outline_row(Outline& outline, const IncidenceRow<Into, Among...>* /*row*/) {
  outline.add_incidence(std::array{numbered<Enum, Into>(outline), numbered<Enum, Among>(outline)...});
}

template <class Enum>
constexpr void outline_row(Outline& /*outline*/, const Cycles* /*row*/) {}

template <class Enum>
constexpr void outline_row(Outline& outline, const void* /*row*/) {
  outline.note(Mistake::unknown_row);
}

/// The enum of the first state among `Rows`, or void.
template <class... Rows>
struct EnumOf {
  using type = void;
};
template <class Row, class... Rows>
struct EnumOf<Row, Rows...> : EnumOf<Rows...> {};
template <auto Which, class... Rows>
struct EnumOf<StateRow<Which>, Rows...> {
  using type = decltype(Which);
};

template <class... Rows>
constexpr Mistake first_mistake() {
  Outline outline;
  (outline_row<typename EnumOf<Rows...>::type>(outline, static_cast<const Rows*>(nullptr)), ...);
  outline.finish();
  return outline.mistake;
}

template <Mistake Found>
constexpr void refuse() {
  static_assert(Found != Mistake::unknown_row, "Each row of a model must be a state, a transition or an incidence.");
  static_assert(Found != Mistake::no_state, "A model needs at least one state.");
  static_assert(Found != Mistake::mixed_enums, "All states of a model must come from one enum.");
  static_assert(Found != Mistake::repeated_state, "A state is declared twice.");
  static_assert(Found != Mistake::undeclared_state, "A transition names a state that the model does not declare.");
  static_assert(Found != Mistake::numbering, "A model's states must be numbered 0, 1, 2 and so on, up to 64 states.");
  static_assert(Found != Mistake::repeated_arrow, "A transition is declared twice.");
  static_assert(Found != Mistake::loop, "A transition must not lead from a state to itself.");
  static_assert(Found != Mistake::misplaced_death,
                "Only at_once and after lead to death; a rate of death is a state's excess_mortality.");
  static_assert(Found != Mistake::exit_from_instant, "A state that is left at once can have no other way out.");
  static_assert(Found != Mistake::two_stays, "A state can have only one stay; split it to reach several states.");
  static_assert(Found != Mistake::two_incidences, "A model can have only one incidence row.");
}

}  // namespace causeway::detail
