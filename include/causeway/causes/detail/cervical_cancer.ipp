// The definitions of <causeway/causes/cervical_cancer.hpp>.
#pragma once

#include <causeway/causes/cervical_cancer.hpp>

#include <vector>

namespace causeway {

CAUSEWAY_INLINE Table default_benign_ratio() {
  std::vector<Bin> bins;
  double age = 15;
  for (const double ratio : {11.5, 45.1, 21.4, 14.9, 7.9, 5.9, 4.57, 3.5, 2.2, 1.96, 1.2, 0.94, 0.57, 0.5}) {
    bins.push_back({.ages{age, age < 80 ? age + 5 : 125}, .value = ratio});
    age += 5;
  }
  return {"IHME's ratios by age, from US claims", bins};
}

CAUSEWAY_INLINE Cause cervical_cancer(const Inputs& inputs) {
  gbd::Variables in(inputs, gbd::cervical_cancer());
  CervicalCancerData<> data{
      .incidence = in.required("incidence_c432"),
      .prevalence = in.required("prevalence_c432"),
      .mortality = in.mortality(),
      .weight = in.disability_weight({282, 283, 284, 285}),
  };
  data.benign_ratio = in.or_default("bcc_prevalence_ratio", data.benign_ratio);
  data.benign_duration = in.or_default("bcc_duration", data.benign_duration);
  data.remission = in.or_default("remission_c432", data.remission);
  return in.finish(cervical_cancer(data));
}

}  // namespace causeway
