// The definitions of <causeway/causes/chronic_kidney_disease.hpp>.
#pragma once

#include <causeway/causes/chronic_kidney_disease.hpp>

#include <vector>

namespace causeway {

CAUSEWAY_INLINE Cause chronic_kidney_disease(const Inputs& inputs) {
  std::vector<int> sequela_ids;
  for (const gbd::Sequela& sequela : gbd::sequelae) {
    for (const int sub_cause : {591, 592, 593, 997, 998}) {
      if (sequela.cause_id == sub_cause) sequela_ids.push_back(sequela.id);
    }
  }
  gbd::Variables in(inputs, gbd::chronic_kidney_disease());
  const std::vector<int> given = in.given(sequela_ids);
  Cause cause = in.finish(chronic_kidney_disease(ChronicKidneyDiseaseData<>{
      .susceptible_incidence = in.required("incidence_c589"),
      .prevalence = in.required("prevalence_c589"),
      .mortality = in.mortality(),
      .weight = in.disability_weight(given),
      .remission = in.or_default("remission_c589", 0),
  }));
  if (!given.empty()) {
    cause.notes.push_back({Note::Kind::assumption,
                           fmt::format("The {} sequelae of chronic_kidney_disease that have a prevalence stand for all "
                                       "its cases in its disability weight; any disability_weight_c589 is not used.",
                                       given.size())});
  }
  return cause;
}

CAUSEWAY_INLINE KidneyStage kidney_stage(double egfr, double albumin_to_creatinine) {
  if (!(egfr >= 0) || !(albumin_to_creatinine >= 0)) {
    throw Error(fmt::format("kidney_stage: the eGFR ({}) and the albumin-to-creatinine ratio ({}) must be 0 or more",
                            egfr, albumin_to_creatinine));
  }
  if (egfr < 15) return KidneyStage::stage_5;
  if (egfr < 30) return KidneyStage::stage_4;
  if (egfr <= 60) return KidneyStage::stage_3;
  return albumin_to_creatinine > 30 ? KidneyStage::albuminuria : KidneyStage::none;
}

}  // namespace causeway
