// Makes risks and their effects from what a Vivarium artifact holds under `risk_factor`.
#pragma once

#include <causeway/core/detail/build.hpp>
#include <causeway/model/risks.hpp>
#include <causeway/rates/inputs.hpp>

#include <string>
#include <vector>

namespace causeway {

/// Where one of an artifact's relative risks acts.
struct AffectedRates {
  std::string affected;    ///< Its `affected_entity` and `affected_measure`, as in `ischemic_stroke.incidence_rate`.
  std::vector<Target> on;  ///< The rates that it multiplies.
};

/// A risk with its effects, for `Options` or a `Design`.
struct ArtifactRisk {
  Risk risk;                            ///< In the artifact's unit, or with its categories from least to most exposed.
  std::vector<ExposureEffect> effects;  ///< One for each of the affected rates, in their order.
};

/// The risk of the variables `risk_factor.NAME.*`, with the meaning that Vivarium gives them. It takes the inputs'
/// means, or one draw when a `Designer` calls it. Throws `Error` for what is missing, with what is there.
ArtifactRisk artifact_risk(const Inputs& inputs, const std::string& name,
                           const std::vector<AffectedRates>& affected = {});

}  // namespace causeway

#ifndef CAUSEWAY_COMPILED
#include <causeway/reading/detail/artifacts/artifact_risks.ipp>
#endif
