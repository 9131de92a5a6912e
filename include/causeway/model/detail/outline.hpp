#pragma once

#include <causeway/model/state.hpp>
#include <causeway/model/transition.hpp>

#include <array>
#include <cstddef>
#include <type_traits>

namespace causeway::detail {

/// States are stored in one byte, and the top values mark other things.
inline constexpr std::size_t most_states = 64;

/// The shape of a model, gathered from its rows' types so that mistakes are found at compile time.
struct Outline {
  std::array<int, most_states> declared{};
  std::array<bool, most_states> used{};
  std::array<int, most_states> stays{};
  std::array<std::array<bool, most_states>, most_states> arrows{};
  std::size_t state_count = 0;
  int incidences = 0;
  bool unknown_row = false;
  bool mixed_enums = false;
  bool out_of_range = false;
  bool repeated_arrow = false;
  bool loop = false;

  template <class Enum, auto Value>
  constexpr std::size_t use() {
    const auto index = static_cast<std::size_t>(Value);
    mixed_enums |= !std::is_same_v<decltype(Value), Enum>;
    out_of_range |= index >= most_states;
    used[index % most_states] = true;
    return index % most_states;
  }

  template <class Enum, auto Which>
  constexpr void add(const StateRow<Which>* /*row*/) {
    ++declared[use<Enum, Which>()];
    ++state_count;
  }

  template <class Enum, bool Timed, auto From, auto... To>
  constexpr void add(const ArrowRow<Timed, From, To...>* /*row*/) {
    const std::size_t from = use<Enum, From>();
    stays[from] += Timed ? 1 : 0;
    for (const std::size_t to : std::array<std::size_t, sizeof...(To)>{use<Enum, To>()...}) {
      repeated_arrow |= arrows[from][to];
      loop |= from == to;
      arrows[from][to] = true;
    }
  }

  template <class Enum, auto Into, auto... Among>
  constexpr void add(const IncidenceRow<Into, Among...>* /*row*/) {
    use<Enum, Into>();
    (use<Enum, Among>(), ...);
    ++incidences;
  }

  template <class Enum>
  constexpr void add(const void* /*row*/) {
    unknown_row = true;
  }

  template <class Predicate>
  [[nodiscard]] constexpr bool any_state(Predicate holds) const {
    for (std::size_t index = 0; index < most_states; ++index) {
      if (holds(*this, index)) return true;
    }
    return false;
  }
};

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
  two_stays,
  two_incidences
};

/// The first mistake only, so that the compiler prints one sentence.
template <class... Rows>
constexpr Mistake first_mistake() {
  using O = const Outline&;
  Outline outline;
  (outline.add<typename EnumOf<Rows...>::type>(static_cast<const Rows*>(nullptr)), ...);
  if (outline.unknown_row) return Mistake::unknown_row;
  if (outline.state_count == 0) return Mistake::no_state;
  if (outline.mixed_enums) return Mistake::mixed_enums;
  if (outline.out_of_range) return Mistake::numbering;
  if (outline.any_state([](O o, std::size_t s) { return o.declared[s] > 1; })) return Mistake::repeated_state;
  if (outline.any_state([](O o, std::size_t s) { return o.used[s] && o.declared[s] == 0; })) {
    return Mistake::undeclared_state;
  }
  if (outline.any_state([](O o, std::size_t s) { return o.used[s] && s >= o.state_count; })) return Mistake::numbering;
  if (outline.repeated_arrow) return Mistake::repeated_arrow;
  if (outline.loop) return Mistake::loop;
  if (outline.any_state([](O o, std::size_t s) { return o.stays[s] > 1; })) return Mistake::two_stays;
  return outline.incidences > 1 ? Mistake::two_incidences : Mistake::nothing;
}

template <Mistake Found>
constexpr void refuse() {
  static_assert(Found != Mistake::unknown_row, "Each row of a model must be a state, at_rate, after or incidence.");
  static_assert(Found != Mistake::no_state, "A model needs at least one state.");
  static_assert(Found != Mistake::mixed_enums, "All states of a model must come from one enum.");
  static_assert(Found != Mistake::repeated_state, "A state is declared twice.");
  static_assert(Found != Mistake::undeclared_state, "A transition names a state that the model does not declare.");
  static_assert(Found != Mistake::numbering, "A model's states must be numbered 0, 1, 2 and so on, up to 64 states.");
  static_assert(Found != Mistake::repeated_arrow, "A transition is declared twice.");
  static_assert(Found != Mistake::loop, "A transition must not lead from a state to itself.");
  static_assert(Found != Mistake::two_stays, "A state can have only one stay; split it to reach several states.");
  static_assert(Found != Mistake::two_incidences, "A model can have only one incidence row.");
}

}  // namespace causeway::detail
