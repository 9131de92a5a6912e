// The model of larynx cancer.
#pragma once

#include <causeway/core/detail/build.hpp>
#include <causeway/gbd/facts.hpp>
#include <causeway/gbd/variables.hpp>
#include <causeway/model/cause.hpp>

#include <cstdint>
#include <optional>

namespace causeway {

/// The states of larynx cancer. `recovered` exists only with `LarynxCure::after_ten_years`.
enum class LarynxCancer : std::uint8_t { susceptible, with_condition, recovered };

/// Whether larynx cancer is ever cured. Without a cure, runs of more than ten years can overstate its deaths.
enum class LarynxCure : std::uint8_t { never, after_ten_years };

/// What the larynx cancer model needs.
template <RateFunction R = Rate>
struct LarynxCancerData {
  R incidence;                ///< New cases per person-year of the whole population.
  R prevalence;               ///< The share of people with the cancer.
  R mortality;                ///< Its deaths per person-year of the whole population.
  std::optional<R> weight{};  ///< The disability weight, if known.
};

/// Larynx cancer (GBD 2017, cause 423), from rates.
template <RateFunction R>
Cause larynx_cancer(const LarynxCancerData<R>& in, LarynxCure cure = LarynxCure::never) {
  using enum LarynxCancer;
  const Rate emr = per_case(in.mortality, in.prevalence);
  const auto model_with = [&](const auto&... cure_rows) {
    return Model{
        "larynx_cancer",
        state<susceptible>("susceptible"),
        state<with_condition>("with_condition").prevalence(in.prevalence).excess_mortality(emr).disability(in.weight),
        at_rate<susceptible, with_condition>(in.incidence / (1 - Rate(in.prevalence))),
        incidence<with_condition>(in.incidence),
        cure_rows...,
    };
  };
  const Model model = cure == LarynxCure::never
                          ? model_with()
                          : model_with(state<recovered>("recovered"), after<with_condition, recovered>(10_years));
  return {gbd::larynx_cancer(), in.mortality, {model}};
}

/// Larynx cancer, from named inputs. Throws an `Error` that lists what is missing.
Cause larynx_cancer(const Inputs& inputs, LarynxCure cure = LarynxCure::never);

}  // namespace causeway

#ifndef CAUSEWAY_COMPILED
#include <causeway/causes/detail/larynx_cancer.ipp>
#endif
