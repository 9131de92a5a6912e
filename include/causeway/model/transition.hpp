#pragma once

#include <causeway/model/stay.hpp>
#include <causeway/rates/rate.hpp>

#include <cstddef>
#include <optional>
#include <utility>
#include <vector>

namespace causeway {

/// One arrow of a model, as `Model` stores it. Declare one with `at_rate` or `after`.
struct Transition {
  std::size_t from = 0;         ///< The enum value of the state it leaves.
  std::size_t to = 0;           ///< The enum value of the state it enters.
  std::optional<Rate> rate{};   ///< Per person-year in `from`. Either this or `stay` is set.
  std::optional<Stay> stay{};   ///< The time in `from` after which it happens.
  std::optional<Rate> share{};  ///< In a split, the proportion that takes this arrow.
  std::vector<Rate> split{};    ///< In a split, the proportions of all its arrows, which must sum to 1.
};

/// A model's incidence as its inputs define it, which validation checks and calibration holds.
struct Incidence {
  std::size_t into = 0;                ///< The enum value of the state whose entries are the new cases.
  Rate rate = 0.0;                     ///< New cases per person-year.
  std::optional<std::size_t> among{};  ///< The state whose person-years those are; empty means everyone's.
};

namespace detail {

template <bool Timed, auto From, auto... To>
struct ArrowRow {
  std::vector<Transition> transitions;
};

template <auto Into, auto... Among>
struct IncidenceRow {
  Incidence incidence;
};

template <bool Timed, auto From, auto... To, class... Shares>
ArrowRow<Timed, From, To...> arrows(const std::optional<Rate>& rate, const std::optional<Stay>& stay,
                                    const Shares&... shares) {
  static_assert(sizeof...(To) > 0, "A transition needs a state to leave and a state to enter.");
  static_assert(sizeof...(To) == 0 || sizeof...(shares) == (sizeof...(To) == 1 ? 0 : sizeof...(To)),
                "A split needs one proportion for each state it enters; a plain transition needs none.");
  ArrowRow<Timed, From, To...> row{
      {Transition{static_cast<std::size_t>(From), static_cast<std::size_t>(To), rate, stay}...}};
  [[maybe_unused]] std::size_t next = 0;
  ((row.transitions[next++].share = Rate(shares)), ...);
  for (Transition& arrow : row.transitions) arrow.split = {Rate(shares)...};
  return row;
}

}  // namespace detail

/// Declares a transition at `rate` per person-year in `From`: `at_rate<well, ill>(0.01)`.
/// With several states to enter it splits by proportions that sum to 1: `at_rate<well, mild, severe>(0.01, 0.8, 0.2)`.
template <auto From, auto... To, RateFunction... Shares>
auto at_rate(const Rate& rate, const Shares&... proportions) {
  return detail::arrows<false, From, To...>(rate, std::nullopt, proportions...);
}

/// Declares a transition at the end of a fixed or drawn stay in `From`: `after<acute, post>(28_days)`.
/// It splits as `at_rate` does, by the proportions at the moment the stay ends.
template <auto From, auto... To, RateFunction... Shares>
auto after(const Stay& stay, const Shares&... proportions) {
  return detail::arrows<true, From, To...>(std::nullopt, stay, proportions...);
}

/// Declares what the inputs mean by incidence: entries to `Into` at `rate` per person-year of the whole population, or
/// of the state `Among` if one is given. It moves no one; validation and calibration read it.
template <auto Into, auto... Among>
auto incidence(Rate rate) {
  static_assert(sizeof...(Among) <= 1, "Incidence is among everyone or among one state.");
  detail::IncidenceRow<Into, Among...> row{{static_cast<std::size_t>(Into), std::move(rate)}};
  ((row.incidence.among = static_cast<std::size_t>(Among)), ...);
  return row;
}

}  // namespace causeway
