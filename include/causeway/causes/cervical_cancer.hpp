// The model of cervical cancer.
#pragma once

#include <causeway/core/detail/build.hpp>
#include <causeway/gbd/facts.hpp>
#include <causeway/gbd/variables.hpp>
#include <causeway/model/cause.hpp>

#include <cstdint>
#include <optional>

namespace causeway {

/// The states of cervical cancer. Benign cases never regress.
enum class CervicalCancer : std::uint8_t { susceptible, benign, invasive, recovered };

/// Benign cases for each invasive one, by age: the ratios that IHME's model takes from US insurance claims.
Table default_benign_ratio();

/// What the cervical cancer model needs.
template <RateFunction R = Rate>
struct CervicalCancerData {
  R incidence;                                 ///< New invasive cases per woman-year.
  R prevalence;                                ///< The share of women with invasive cancer.
  R mortality;                                 ///< Its deaths per woman-year.
  std::optional<R> weight{};                   ///< The disability weight of invasive cancer, if known.
  Rate benign_ratio = default_benign_ratio();  ///< Benign cases for each invasive one.
  Rate benign_duration = 14.5;                 ///< The mean length of the benign stage, in years.
  Rate remission = 0.1;                        ///< Recoveries per person-year with invasive cancer.
};

/// Cervical cancer (GBD 2017, cause 432), from rates.
template <RateFunction R>
Cause cervical_cancer(const CervicalCancerData<R>& in) {
  using enum CervicalCancer;
  const Rate benign_prevalence = in.benign_ratio * in.prevalence;
  const Rate emr = per_case(in.mortality, in.prevalence);
  const Model model{
      "cervical_cancer",
      state<susceptible>("susceptible"),
      state<benign>("benign").prevalence(benign_prevalence),
      state<invasive>("invasive").prevalence(in.prevalence).excess_mortality(emr).disability(in.weight),
      state<recovered>("recovered"),
      at_rate<susceptible, benign>(benign_prevalence / in.benign_duration),
      at_rate<benign, invasive>(per_case(in.incidence, benign_prevalence)),
      at_rate<invasive, recovered>(in.remission),
      incidence<invasive>(in.incidence).through(benign),
  };
  return {gbd::cervical_cancer(), in.mortality, {model}};
}

/// Cervical cancer, from named inputs. Throws an `Error` that lists what is missing.
Cause cervical_cancer(const Inputs& inputs);

}  // namespace causeway

#ifndef CAUSEWAY_COMPILED
#include <causeway/causes/detail/cervical_cancer.ipp>
#endif
