// The rows of arrows and of incidence, which <causeway/model/transition.hpp> documents and alone includes.
#pragma once

#include <causeway/model/schedule.hpp>
#include <causeway/model/value.hpp>

#include <cstddef>
#include <string>
#include <vector>

namespace causeway::detail {

enum class ArrowKind { rate, stay, instant, schedule, cycle };

/// What the rows of arrows hold, whatever their states.
struct Arrows {
  std::vector<Transition> transitions{};  ///< One for each of `events`, which say where they lead.
  std::vector<Schedule> schedules{};
  std::vector<Value> values{};
  std::vector<Target> events{};

  /// A copy of `pattern` for each of `ends`.
  static Arrows of(const Transition& pattern, const std::vector<Target>& ends, const std::vector<Rate>& shares);
  /// An entry of a matrix is kept as a schedule, whose occasions the run fills in.
  static Arrows of_cycle(const Target& ends, const Rate& probability) {
    return {
        .schedules{{.transition = ends, .when{.name = "each cycle"}, .probability = probability, .each_cycle = true}},
        .events{ends}};
  }
  [[nodiscard]] Arrows with(Value::Kind kind, const Rate& each, const std::string& category) const;
};

/// The row that `at_rate`, `after`, `at_once` or `scheduled` gives. Each call returns it with one more property.
template <ArrowKind Kind, auto From, auto... To>
struct TransitionRow {
  Arrows arrows;

  [[nodiscard]] TransitionRow cost(const Rate& each, const std::string& category = {}) const {
    return {arrows.with(Value::Kind::cost, each, category)};
  }

  [[nodiscard]] TransitionRow qaly_loss(const Rate& each) const {
    return {arrows.with(Value::Kind::qaly_loss, each, {})};
  }

  [[nodiscard]] TransitionRow same_people(const std::string& name) const {
    static_assert(Kind == ArrowKind::schedule, "Only a scheduled transition has attenders.");
    TransitionRow row = *this;
    row.arrows.schedules.front() = arrows.schedules.front().same_people(name);
    return row;
  }

  [[nodiscard]] TransitionRow keep_time_in_state() const {
    static_assert(Kind == ArrowKind::schedule, "Only a scheduled transition can keep the time in a state.");
    TransitionRow row = *this;
    row.arrows.schedules.front().keeps_time = true;
    return row;
  }
};

/// The row that `incidence` gives. Each call returns it with one more state.
template <auto Into, auto... Among>
struct IncidenceRow {
  Incidence incidence;

  [[nodiscard]] IncidenceRow also(decltype(Into) state) const { return with(&Incidence::also, state); }

  [[nodiscard]] IncidenceRow through(decltype(Into) state) const { return with(&Incidence::through, state); }

 private:
  [[nodiscard]] IncidenceRow with(std::vector<std::size_t> Incidence::*states, decltype(Into) state) const {
    IncidenceRow row = *this;
    (row.incidence.*states).push_back(static_cast<std::size_t>(state));
    return row;
  }
};

template <ArrowKind Kind, auto From, auto... To, class... Shares>
TransitionRow<Kind, From, To...> arrows(const Transition& pattern, const Shares&... shares) {
  static_assert(sizeof...(To) > 0, "A transition needs a state to leave and a state to enter.");
  static_assert(sizeof...(To) == 0 || sizeof...(shares) == (sizeof...(To) == 1 ? 0 : sizeof...(To)),
                "A split needs one proportion for each state it enters; a plain transition needs none.");
  return {Arrows::of(pattern, {causeway::transition(From, To)...}, {Rate(shares)...})};
}

inline Target named_ends(const std::string& from, const std::string& to) {
  return to == "death" ? Target{{"", from}} : causeway::transition({"", from}, {"", to});
}

template <ArrowKind Kind>
TransitionRow<Kind, by_name> named_arrows(const Transition& pattern, const std::string& from, const Destinations& to) {
  std::vector<Target> ends;
  ends.reserve(to.states.size());
  for (const std::string& state : to.states) ends.push_back(named_ends(from, state));
  return {Arrows::of(pattern, ends, to.proportions)};
}

}  // namespace causeway::detail
