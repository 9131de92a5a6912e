// The rows that the standard shapes share, each made from an `IllnessData`.
#pragma once

#include <causeway/model/cause.hpp>

namespace causeway::detail {

template <auto Which, class Data>
StateRow<Which> ill_state(const char* name, const Data& in) {
  const auto row =
      state<Which>(name).prevalence(in.prevalence).excess_mortality(in.excess_mortality).disability(in.weight);
  return in.birth_prevalence ? row.birth_prevalence(*in.birth_prevalence) : row;
}

template <class States, class Data, class... Rows>
Cause illness(const CauseFacts& facts, const Data& in, const Rows&... more) {
  const Model model{
      facts.name,
      state<States::susceptible>("susceptible"),
      ill_state<States::with_condition>("with_condition", in),
      at_rate<States::susceptible, States::with_condition>(in.susceptible_incidence),
      incidence<States::with_condition, States::susceptible>(in.susceptible_incidence),
      more...,
  };
  return {facts, in.mortality.value_or(in.prevalence * in.excess_mortality), {model}};
}

}  // namespace causeway::detail
