// The definitions of <causeway/causes/larynx_cancer.hpp>.
#pragma once

#include <causeway/causes/larynx_cancer.hpp>

namespace causeway {

CAUSEWAY_INLINE Cause larynx_cancer(const Inputs& inputs, LarynxCure cure) {
  gbd::Variables in(inputs, gbd::larynx_cancer());
  const LarynxCancerData<> data{
      .incidence = in.required("incidence_c423"),
      .prevalence = in.required("prevalence_c423"),
      .mortality = in.mortality(),
      .weight = in.disability_weight({268, 5510, 5513, 270, 271, 5516}),
  };
  return in.finish(larynx_cancer(data, cure));
}

}  // namespace causeway
