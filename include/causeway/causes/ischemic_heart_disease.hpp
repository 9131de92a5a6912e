// The three models of ischemic heart disease.
#pragma once

#include <causeway/core/detail/build.hpp>
#include <causeway/gbd/facts.hpp>
#include <causeway/gbd/variables.hpp>
#include <causeway/model/cause.hpp>

#include <cstdint>
#include <optional>

namespace causeway {

/// The states of myocardial infarction: never had one, within 28 days of one, and after that.
enum class Infarction : std::uint8_t { susceptible, acute, post };
/// The states of angina.
enum class Angina : std::uint8_t { susceptible, with_condition };
/// The states of heart failure due to ischemic heart disease.
enum class HeartFailure : std::uint8_t { susceptible, with_condition };

/// What the myocardial infarction model needs.
template <RateFunction R = Rate>
struct MyocardialInfarctionData {
  R incidence;                      ///< First or repeat infarctions per person-year of the whole population.
  R acute_prevalence;               ///< The share of people within 28 days of an infarction.
  R post_prevalence;                ///< The share who had one before that.
  R acute_emr;                      ///< Excess deaths per person-year in the first 28 days.
  R post_emr;                       ///< Excess deaths per person-year after that.
  std::optional<R> acute_weight{};  ///< The disability weight in the first 28 days, if known.
  std::optional<R> post_weight{};   ///< The disability weight after that, if known.
};

/// What the angina model needs.
template <RateFunction R = Rate>
struct AnginaData {
  R incidence;                ///< New cases per person-year of the whole population.
  R prevalence;               ///< The share of people with angina.
  R emr;                      ///< Excess deaths per person-year with angina.
  std::optional<R> weight{};  ///< The disability weight, if known.
};

/// What the heart failure model needs.
template <RateFunction R = Rate>
struct HeartFailureData {
  R incidence;                ///< New cases of any origin per person-year of the whole population.
  R proportion_ihd;           ///< The share of those due to ischemic heart disease.
  R prevalence;               ///< The share of people with heart failure due to ischemic heart disease.
  R emr;                      ///< Excess deaths per person-year with heart failure of any origin.
  std::optional<R> weight{};  ///< The disability weight, if known.
};

/// What the three models of ischemic heart disease need together.
template <RateFunction R = Rate>
struct IschemicHeartDiseaseData {
  MyocardialInfarctionData<R> infarction;  ///< For the infarction model.
  AnginaData<R> angina;                    ///< For the angina model.
  HeartFailureData<R> heart_failure;       ///< For the heart failure model.
  R mortality;                             ///< Deaths from all three per person-year of the whole population.
};

/// Myocardial infarction alone. `mortality` is the part of the cause's deaths, per person-year, that it stands for.
template <RateFunction R>
Cause myocardial_infarction(const MyocardialInfarctionData<R>& in, const Rate& mortality) {
  using enum Infarction;
  const Rate onset = in.incidence / (1 - Rate(in.acute_prevalence));
  const Model model{
      "myocardial_infarction",
      state<susceptible>("susceptible"),
      state<acute>("acute").prevalence(in.acute_prevalence).excess_mortality(in.acute_emr).disability(in.acute_weight),
      state<post>("post").prevalence(in.post_prevalence).excess_mortality(in.post_emr).disability(in.post_weight),
      at_rate<susceptible, acute>(onset),
      after<acute, post>(28_days),
      at_rate<post, acute>(onset),
      incidence<acute>(in.incidence),
  };
  return {gbd::ischemic_heart_disease(), mortality, {model}};
}

/// Angina alone. `mortality` is the part of the cause's deaths, per person-year, that it stands for.
template <RateFunction R>
Cause angina(const AnginaData<R>& in, const Rate& mortality) {
  using enum Angina;
  const Model model{
      "angina",
      state<susceptible>("susceptible"),
      state<with_condition>("with_condition").prevalence(in.prevalence).excess_mortality(in.emr).disability(in.weight),
      at_rate<susceptible, with_condition>(in.incidence / (1 - Rate(in.prevalence))),
      incidence<with_condition>(in.incidence),
  };
  return {gbd::ischemic_heart_disease(), mortality, {model}};
}

/// Heart failure alone. `mortality` is the part of the cause's deaths, per person-year, that it stands for.
template <RateFunction R>
Cause heart_failure(const HeartFailureData<R>& in, const Rate& mortality) {
  using enum HeartFailure;
  const Model model{
      "heart_failure",
      state<susceptible>("susceptible"),
      state<with_condition>("with_condition").prevalence(in.prevalence).excess_mortality(in.emr).disability(in.weight),
      at_rate<susceptible, with_condition>(in.incidence / (1 - Rate(in.prevalence)) * in.proportion_ihd),
      incidence<with_condition>(Rate(in.incidence) * in.proportion_ihd),
  };
  return {gbd::ischemic_heart_disease(), mortality, {model}};
}

/// Ischemic heart disease (GBD 2019, cause 493), from rates: three independent models that share one mortality.
template <RateFunction R>
Cause ischemic_heart_disease(const IschemicHeartDiseaseData<R>& in) {
  Cause cause = myocardial_infarction(in.infarction, in.mortality);
  cause.models.push_back(angina(in.angina, 0).models.front());
  cause.models.push_back(heart_failure(in.heart_failure, 0).models.front());
  return cause;
}

/// Myocardial infarction alone, from named inputs and its part of the cause's deaths per person-year.
Cause myocardial_infarction(const Inputs& inputs, const Rate& mortality);

/// Angina alone, from named inputs and its part of the cause's deaths per person-year.
Cause angina(const Inputs& inputs, const Rate& mortality);

/// Heart failure alone, from named inputs and its part of the cause's deaths per person-year.
Cause heart_failure(const Inputs& inputs, const Rate& mortality);

/// Ischemic heart disease, from named inputs. Throws an `Error` that lists what is missing.
Cause ischemic_heart_disease(const Inputs& inputs);

}  // namespace causeway

#ifndef CAUSEWAY_COMPILED
#include <causeway/causes/detail/ischemic_heart_disease.ipp>
#endif
