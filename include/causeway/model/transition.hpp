// The arrows of a model, and the rows that declare them.
#pragma once

#include <causeway/core/detail/build.hpp>
#include <causeway/model/by_time.hpp>
#include <causeway/model/detail/death.hpp>
#include <causeway/model/schedule.hpp>
#include <causeway/model/stay.hpp>
#include <causeway/model/value.hpp>
#include <causeway/rates/rate.hpp>

#include <cstddef>
#include <optional>
#include <string>
#include <utility>
#include <vector>

namespace causeway {

/// Stands for death among the states that `at_once` or `after` leads to, and in `transition(from, death)`.
using detail::death;

/// One arrow of a model, as `Model` stores it. Declare one with `at_rate`, `after` or `at_once`.
struct Transition {
  std::size_t from = 0;                ///< The enum value of the state it leaves.
  std::size_t to = 0;                  ///< The enum value of the state it enters, or `death`.
  std::optional<Rate> rate{};          ///< Per person-year in `from`. Either this or `stay` is set.
  std::optional<Stay> stay{};          ///< The time in `from` after which it happens.
  std::optional<Rate> share{};         ///< In a split, the proportion that takes this arrow.
  std::vector<Rate> split{};           ///< In a split, the proportions of all its arrows, which must sum to 1.
  std::optional<TimeCurve> by_time{};  ///< If set, it multiplies `rate`.
  bool balancing = false;              ///< `reconcile` added it to hold a prevalence; it stands for no real event.

  /// Whether it leads to death.
  [[nodiscard]] bool fatal() const { return to == death; }
};

/// A model's incidence as its inputs define it, which validation checks and calibration holds.
struct Incidence {
  std::size_t into = 0;                ///< The enum value of the state whose entries are the new cases.
  Rate rate = 0.0;                     ///< New cases per person-year.
  std::optional<std::size_t> among{};  ///< The state whose person-years those are; empty means everyone's.
  std::vector<std::size_t> also{};     ///< More states like `into`. A move among these is no new case.
  std::vector<std::size_t> through{};  ///< The earlier stages of the disease, as opposed to states that protect.
};

/// Where a transition that is declared by names leads: `"ill"`, or a split such as `{{"mild", "death"}, {0.9, 0.1}}`.
struct Destinations {
  /// One state.
  Destinations(const char* state) : states{state} {}
  /// One state.
  Destinations(std::string state) : states{std::move(state)} {}
  /// Several states, with a proportion for each.
  Destinations(std::vector<std::string> several, std::vector<Rate> shares)
      : states(std::move(several)), proportions(std::move(shares)) {}

  std::vector<std::string> states;  ///< Their names; `death` is death.
  std::vector<Rate> proportions;    ///< In a split, from 0 to 1 and with a sum of 1.
};

}  // namespace causeway

// The rows hold the structs above.
#include <causeway/model/detail/arrow_rows.hpp>

namespace causeway {

/// Declares a transition at `rate` per person-year in `From`: `at_rate<well, ill>(0.01)`.
/// With several states to enter it splits by proportions that sum to 1: `at_rate<well, mild, severe>(0.01, 0.8, 0.2)`.
///
/// These calls each return the row with one more property. No other arrow may then join the same two states.
/// - `.cost(each, category = {})`: a cost, in any one currency, for each time that any of the row's arrows is taken.
///   Costs of different categories add.
/// - `.qaly_loss(each)`: the QALYs lost each time.
template <auto From, auto... To, RateFunction... Shares>
auto at_rate(const Rate& rate, const Shares&... proportions) {
  return detail::arrows<detail::ArrowKind::rate, From, To...>({.rate = rate}, proportions...);
}

/// The same at a rate that depends on the time in `From`: `at_rate<ill, well>(since_entry::table({{0, 2}, {1, 0.1}}))`.
template <auto From, auto... To, RateFunction... Shares>
auto at_rate(const RateByTime& rate, const Shares&... proportions) {
  return detail::arrows<detail::ArrowKind::rate, From, To...>({.rate = rate.factor.value_or(1), .by_time = rate.curve},
                                                              proportions...);
}

/// Declares a transition at the end of a fixed or drawn stay in `From`: `after<acute, post>(28_days)`.
/// It splits as `at_rate` does, by the proportions at the moment the stay ends, and may lead to `death`.
/// Its row takes `.cost` and `.qaly_loss` too; on an arrow to death they are for each of the state's deaths.
template <auto From, auto... To, RateFunction... Shares>
auto after(const Stay& stay, const Shares&... proportions) {
  return detail::arrows<detail::ArrowKind::stay, From, To...>({.stay = stay}, proportions...);
}

/// Declares that `From` is left in the minute it is entered, by proportions:
/// `at_once<surgery, well, death>(0.98, 0.02)`. Its row takes `.cost` and `.qaly_loss` as that of `after` does.
template <auto From, auto... To, RateFunction... Shares>
auto at_once(const Shares&... proportions) {
  return detail::arrows<detail::ArrowKind::instant, From, To...>({.stay = detail::instant_stay()}, proportions...);
}

/// Declares a transition at set ages or dates, with a probability from 0 to 1 on each occasion:
/// `scheduled<undetected, treated>(every(5_years, 25, 65), 0.7)`.
/// Its row takes `.cost` and `.qaly_loss` as that of `at_rate` does, and `.same_people(name)` and
/// `.keep_time_in_state()` as a `Schedule` does.
template <auto From, auto To>
detail::TransitionRow<detail::ArrowKind::schedule, From, To> scheduled(const Timetable& when,
                                                                       const Rate& probability = 1.0) {
  const Target ends = causeway::transition(From, To);
  return {{.schedules{scheduled(ends, when, probability)}, .events{ends}}};
}

/// Declares what the inputs mean by incidence: entries to `Into` at `rate` per person-year of the whole population, or
/// of the state `Among` if one is given. It moves no one; validation and calibration read it.
///
/// These calls each return the row with one more state.
/// - `.also(state)`: entries to this state are new cases too.
/// - `.through(state)`: new cases come through this earlier stage, so `calibrate` may raise the entry to it.
template <auto Into, auto... Among>
auto incidence(Rate rate) {
  static_assert(sizeof...(Among) <= 1,
                "Incidence is among everyone or among one state; add states to enter with also().");
  detail::IncidenceRow<Into, Among...> row{{static_cast<std::size_t>(Into), std::move(rate)}};
  ((row.incidence.among = static_cast<std::size_t>(Among)), ...);
  return row;
}

/// As `at_rate` above, by the names of the states, for `Model::add`.
inline auto at_rate(const std::string& from, const Destinations& to, const Rate& rate) {
  return detail::named_arrows<detail::ArrowKind::rate>({.rate = rate}, from, to);
}

/// The same at a rate that depends on the time in the state.
inline auto at_rate(const std::string& from, const Destinations& to, const RateByTime& rate) {
  return detail::named_arrows<detail::ArrowKind::rate>({.rate = rate.factor.value_or(1), .by_time = rate.curve}, from,
                                                       to);
}

/// As `after` above, by names.
inline auto after(const std::string& from, const Destinations& to, const Stay& stay) {
  return detail::named_arrows<detail::ArrowKind::stay>({.stay = stay}, from, to);
}

/// As `at_once` above, by names.
inline auto at_once(const std::string& from, const Destinations& to) {
  return detail::named_arrows<detail::ArrowKind::instant>({.stay = detail::instant_stay()}, from, to);
}

/// As `scheduled` above, by names.
inline detail::TransitionRow<detail::ArrowKind::schedule, detail::by_name> scheduled(const std::string& from,
                                                                                     const std::string& to,
                                                                                     const Timetable& when,
                                                                                     const Rate& probability = 1.0) {
  const Target ends = transition({"", from}, {"", to});
  return {{.schedules{scheduled(ends, when, probability)}, .events{ends}}};
}

}  // namespace causeway

#ifndef CAUSEWAY_COMPILED
#include <causeway/model/detail/transition.ipp>
#endif
