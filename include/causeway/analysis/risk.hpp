// Risk factors whose exposures the caller owns.
#pragma once

#include <causeway/analysis/detail/risks/fill.hpp>
#include <causeway/core/detail/build.hpp>
#include <causeway/simulation/simulation.hpp>

#include <cstddef>
#include <string>
#include <vector>

namespace causeway {

/// Each simulant's relative risk from a categorical exposure: `by_category[exposure]`.
inline Eigen::ArrayXd categorical_risk(const Eigen::Ref<const Eigen::ArrayXi>& exposure,
                                       const std::vector<double>& by_category) {
  Eigen::ArrayXd risks(exposure.size());
  detail::fill_categorical_risks(exposure, by_category, risks.data());
  return risks;
}

/// A relative risk that is 1 up to a minimum-risk level of exposure, and log-linear above it.
struct LogLinear {
  double relative_risk = 1;  ///< For each `per` units of exposure above the level.
  double per = 1;            ///< In the exposure's unit, such as 10 mmHg.
  double above = 0;          ///< The minimum-risk level, in the exposure's unit.
};

/// Each simulant's relative risk from a continuous exposure.
inline Eigen::ArrayXd log_linear_risk(const Eigen::Ref<const Eigen::ArrayXd>& exposure, const LogLinear& curve) {
  Eigen::ArrayXd risks(exposure.size());
  detail::fill_log_linear_risks(exposure, curve, risks.data());
  return risks;
}

/// A risk factor's effect on some rates. The input rates already include the risk's harm, so each simulant's relative
/// risk is scaled by `1 - PAF`, the population attributable fraction of their sex and age group, and the baseline keeps
/// its mean rates. The PAF is fixed when the effect is made, so lower exposures under an intervention lower the rates.
class RiskEffect {
 public:
  /// Finds each target's PAF from the baseline as it is now, given a relative risk for each of its rows.
  /// `name` names the multipliers. The baseline must not be a shard, but the effect may be applied to shards.
  /// A sex and age group with no one in it takes the nearest one's PAF.
  RiskEffect(std::string name, std::vector<Target> targets, const Simulation& baseline,
             const Eigen::Ref<const Eigen::ArrayXd>& relative_risks);

  /// The PAF, at most 1, of the target with this index, at an age in years.
  [[nodiscard]] double paf(std::size_t target, Sex sex, double age) const;

  /// Sets the multipliers from a relative risk for each row. Call it again as exposures change and simulants age.
  /// If anyone is in a group that was empty in the baseline, the simulation's results carry a warning.
  void apply(Simulation& simulation, const Eigen::Ref<const Eigen::ArrayXd>& relative_risks) const;

 private:
  std::string name_;
  std::vector<Target> targets_;
  std::vector<double> ages_;                ///< Where the age groups start, in years.
  std::vector<std::vector<double>> means_;  ///< By target, sex and age group: 1 / (1 - PAF).
  std::vector<bool> seen_;                  ///< By sex and age group: whether the baseline had anyone there.
};

}  // namespace causeway

#ifndef CAUSEWAY_COMPILED
#include <causeway/analysis/detail/risks/risk.ipp>
#endif
