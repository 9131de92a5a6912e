// The standard shapes of a cause, each one model that has the cause's name.
#pragma once

#include <causeway/causes/detail/illness.hpp>
#include <causeway/model/cause.hpp>

#include <cstdint>
#include <optional>

namespace causeway {

/// The states of most shapes. A shape also takes an enum of your own with the same names, as in
/// `lifelong_illness<Gout>(...)`, so that two causes of one shape can be told apart by enum.
enum class IllnessState : std::uint8_t { susceptible, with_condition, recovered };

/// The states of `acute_then_chronic`.
enum class AcuteIllnessState : std::uint8_t { susceptible, acute, chronic };

/// The rates of an illness. Each may be a number, a `Table` or any other rate function.
struct IllnessData {
  Rate susceptible_incidence = 0.0;        ///< New cases per person-year of the susceptible.
  Rate prevalence = 0.0;                   ///< The share of people who start with it.
  Rate excess_mortality = 0.0;             ///< Excess deaths per person-year with it.
  std::optional<Rate> weight{};            ///< Its disability weight, if known.
  std::optional<Rate> birth_prevalence{};  ///< The share of newborns who have it; by default none.
  /// Its deaths per person-year of everyone, which come out of the background. By default, what the others imply.
  std::optional<Rate> mortality{};
};

/// How an illness ends in `illness_with_immunity`.
struct Immunity {
  Rate recovery;          ///< Recoveries per person-year of cases.
  Rate prevalence = 0.0;  ///< The share of people who start recovered.
};

/// The stay with which `acute_then_chronic` begins.
struct AcuteStay {
  Stay length;                   ///< Fixed or drawn.
  Rate case_fatality = 0.0;      ///< The share of cases who die as it ends.
  std::optional<Rate> weight{};  ///< Its disability weight, if known.
};

/// An illness that no one recovers from.
template <class States = IllnessState>
Cause lifelong_illness(const CauseFacts& facts, const IllnessData& in) {
  return detail::illness<States>(facts, in);
}

/// An illness that ends at `remission` per person-year of cases, and can come again.
template <class States = IllnessState>
Cause illness_with_remission(const CauseFacts& facts, const IllnessData& in, const Rate& remission) {
  return detail::illness<States>(facts, in, at_rate<States::with_condition, States::susceptible>(remission));
}

/// An illness that ends in recovery, and never comes again.
template <class States = IllnessState>
Cause illness_with_immunity(const CauseFacts& facts, const IllnessData& in, const Immunity& immunity) {
  return detail::illness<States>(facts, in, state<States::recovered>("recovered").prevalence(immunity.prevalence),
                                 at_rate<States::with_condition, States::recovered>(immunity.recovery));
}

/// An acute stay whose survivors are ill for life. `in.susceptible_incidence` leads to the stay, in which no one
/// starts; the rest of `in` is of the chronic state.
template <class States = AcuteIllnessState>
Cause acute_then_chronic(const CauseFacts& facts, const IllnessData& in, const AcuteStay& stay) {
  const Model model{
      facts.name,
      state<States::susceptible>("susceptible"),
      state<States::acute>("acute").disability(stay.weight),
      detail::ill_state<States::chronic>("chronic", in),
      at_rate<States::susceptible, States::acute>(in.susceptible_incidence),
      after<States::acute, States::chronic, death>(stay.length, 1 - stay.case_fatality, stay.case_fatality),
      incidence<States::acute, States::susceptible>(in.susceptible_incidence),
  };
  const Rate acute_deaths = in.susceptible_incidence * (1 - in.prevalence) * stay.case_fatality;
  return {facts, in.mortality.value_or(acute_deaths + in.prevalence * in.excess_mortality), {model}};
}

/// A cause with no cases, of which everyone dies at `mortality` per person-year. Its one state is `susceptible`.
template <class States = IllnessState>
Cause deaths_only(const CauseFacts& facts, const Rate& mortality) {
  return {facts, mortality, {Model{facts.name, state<States::susceptible>("susceptible").excess_mortality(mortality)}}};
}

/// An illness that kills no one, whatever `in` says, and ends at `remission` per person-year of cases.
template <class States = IllnessState>
Cause disability_only(CauseFacts facts, const IllnessData& in, const Rate& remission = 0.0) {
  facts.restrictions.yld_only = true;
  Cause cause = illness_with_remission<States>(facts, in, remission);
  cause.mortality = 0.0;
  cause.models.front().states[1].excess_mortality.reset();
  return cause;
}

}  // namespace causeway
