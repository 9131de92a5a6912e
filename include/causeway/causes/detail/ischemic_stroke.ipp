// The definitions of <causeway/causes/ischemic_stroke.hpp>.
#pragma once

#include <causeway/causes/ischemic_stroke.hpp>

namespace causeway {

CAUSEWAY_INLINE Cause ischemic_stroke(const Inputs& inputs) {
  gbd::Variables in(inputs, gbd::ischemic_stroke());
  return in.finish(ischemic_stroke(IschemicStrokeData<>{
      .incidence = in.required("incidence_c495"),
      .prevalence = in.required("prevalence_c495"),
      .mortality = in.mortality(),
      .acute_emr = in.required("emr_m9310"),
      .post_emr = in.required("emr_m10837"),
      .acute_weight = in.disability_weight({386, 387, 388, 389, 390}),
      .post_weight = in.disability_weight({391, 392, 393, 394, 395, 946}),
  }));
}

}  // namespace causeway
