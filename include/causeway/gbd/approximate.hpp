#pragma once

#include <causeway/gbd/detail/approximate_cause.hpp>
#include <causeway/gbd/detail/approximate_formulas.hpp>
#include <causeway/gbd/facts.hpp>
#include <causeway/rates/inputs.hpp>

namespace causeway {

/// Adds the model-level variables of ischemic stroke and ischemic heart disease that are missing, derived so that each
/// cause keeps its total incidence, prevalence and deaths. Rates are per person-year and prevalences from 0 to 1.
///
/// The totals are split by round-number shares, which are assumptions and not estimates. Each one used is recorded as
/// a note, with the name of the input that replaces it. A variable that is given is never replaced, a cause without
/// its totals is left alone, and inputs with draws are worked through draw by draw. Throws `Error` for a bad share.
inline Inputs approximate(Inputs inputs) {
  const detail::CauseApproximation stroke(gbd::ischemic_stroke(), detail::approximate_stroke,
                                          {{"emr_m9310"}, {"emr_m10837"}});
  const detail::CauseApproximation heart_disease(gbd::ischemic_heart_disease(), detail::approximate_heart_disease,
                                                 {{"incidence_m24694"},
                                                  {"incidence_m1817"},
                                                  {"incidence_m2412"},
                                                  {"proportion_hf_ihd"},
                                                  {"prevalence_m24694", {378, 379}},
                                                  {"prevalence_m15755", {1040}},
                                                  {"prevalence_m1817", {953, 380, 381, 382}},
                                                  {"prevalence_hf_ihd", {5726, 383, 384, 385}},
                                                  {"emr_m24694"},
                                                  {"emr_m15755"},
                                                  {"emr_m1817"},
                                                  {"emr_m2412"}});
  stroke.apply(inputs);
  heart_disease.apply(inputs);
  return inputs;
}

}  // namespace causeway
