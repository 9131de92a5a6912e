#pragma once

#include <causeway/study/run_study.hpp>
#include <support/inputs.hpp>

namespace support {

/// Made-up larynx cancer in one age group, with three draws of its incidence.
inline cw::Inputs drawn_inputs(double prevalence = 0.1) {
  cw::Inputs inputs = constants({{"population", 5000},
                                 {"csmr_c294", 0.03},
                                 {"csmr_c423", 0.01},
                                 {"prevalence_c423", prevalence},
                                 {"disability_weight_c423", 0.25}});
  inputs.set("incidence_c423", {cw::Bin{}}, {{0.009}, {0.018}, {0.036}});
  return inputs;
}

/// Two years of three draws, each with and without an intervention that halves the onset.
inline cw::StudyPlan paired_plan(cw::Shard shard = {}) {
  const cw::Scale halved{cw::transition(cw::LarynxCancer::susceptible, cw::LarynxCancer::with_condition), 0.5};
  return {.options = {.simulants = 2000, .ages = cw::Interval{20, 60}, .scales = {halved}, .shard = shard},
          .causes = {"larynx_cancer"},
          .length = cw::years(2),
          .draws = 3};
}

}  // namespace support
