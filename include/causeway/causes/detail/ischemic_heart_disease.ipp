// The definitions of <causeway/causes/ischemic_heart_disease.hpp>.
#pragma once

#include <causeway/causes/ischemic_heart_disease.hpp>

#include <string>
#include <vector>

namespace causeway::detail {

inline std::vector<int> infarction_sequelae() { return {378, 379}; }
inline std::vector<int> angina_sequelae() { return {953, 380, 381, 382}; }
inline std::vector<int> heart_failure_sequelae() { return {5726, 383, 384, 385}; }

/// The state after an infarction has one sequela, so its weight needs no prevalence under either name. The cause's
/// weight is a mean over all its cases: where every other state has it, this one must too, or YLDs would be lost.
inline Rate post_infarction_weight(const Inputs& inputs, gbd::Variables& in) {
  const std::string own = "disability_weight_s1040";
  if (inputs.contains(own)) return inputs.at(own);
  const auto has_all = [&](const std::vector<int>& sequelae) { return in.given(sequelae) == sequelae; };
  if (has_all(infarction_sequelae()) || has_all(angina_sequelae()) || has_all(heart_failure_sequelae())) {
    return in.or_default(own, gbd::sequela(1040).weight);
  }
  return inputs.contains("disability_weight_c493") ? Rate(inputs.at("disability_weight_c493"))
                                                   : gbd::sequela(1040).weight;
}

inline MyocardialInfarctionData<> infarction_data(const Inputs& inputs, gbd::Variables& in) {
  return {
      .incidence = in.required("incidence_m24694"),
      .acute_prevalence = in.prevalence(infarction_sequelae(), "prevalence_m24694"),
      .post_prevalence = in.prevalence({1040}, "prevalence_m15755"),
      .acute_emr = in.required("emr_m24694"),
      .post_emr = in.required("emr_m15755"),
      .acute_weight = in.disability_weight(infarction_sequelae()),
      .post_weight = post_infarction_weight(inputs, in),
  };
}

inline AnginaData<> angina_data(gbd::Variables& in) {
  return {
      .incidence = in.required("incidence_m1817"),
      .prevalence = in.prevalence(angina_sequelae(), "prevalence_m1817"),
      .emr = in.required("emr_m1817"),
      .weight = in.disability_weight(angina_sequelae()),
  };
}

inline HeartFailureData<> heart_failure_data(gbd::Variables& in) {
  return {
      .incidence = in.required("incidence_m2412"),
      .proportion_ihd = in.required("proportion_hf_ihd"),
      .prevalence = in.prevalence(heart_failure_sequelae(), "prevalence_hf_ihd"),
      .emr = in.required("emr_m2412"),
      .weight = in.disability_weight(heart_failure_sequelae()),
  };
}

}  // namespace causeway::detail

namespace causeway {

CAUSEWAY_INLINE Cause myocardial_infarction(const Inputs& inputs, const Rate& mortality) {
  gbd::Variables in(inputs, gbd::ischemic_heart_disease());
  return in.finish(myocardial_infarction(detail::infarction_data(inputs, in), mortality));
}

CAUSEWAY_INLINE Cause angina(const Inputs& inputs, const Rate& mortality) {
  gbd::Variables in(inputs, gbd::ischemic_heart_disease());
  return in.finish(angina(detail::angina_data(in), mortality));
}

CAUSEWAY_INLINE Cause heart_failure(const Inputs& inputs, const Rate& mortality) {
  gbd::Variables in(inputs, gbd::ischemic_heart_disease());
  return in.finish(heart_failure(detail::heart_failure_data(in), mortality));
}

CAUSEWAY_INLINE Cause ischemic_heart_disease(const Inputs& inputs) {
  gbd::Variables in(inputs, gbd::ischemic_heart_disease());
  Cause cause = in.finish(ischemic_heart_disease(IschemicHeartDiseaseData<>{
      detail::infarction_data(inputs, in), detail::angina_data(in), detail::heart_failure_data(in), in.mortality()}));
  if (inputs.contains("prevalence_c493")) cause.prevalence = inputs.at("prevalence_c493");
  return cause;
}

}  // namespace causeway
