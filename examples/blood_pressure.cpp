// Lowering blood pressure, which acts on both infarction rates and on angina. All data is made up.
#include <causeway/causeway.hpp>

namespace cw = causeway;
using namespace cw::literals;

/// Systolic pressure in mmHg: it rises with age, and each simulant keeps their rank.
Eigen::ArrayXd pressure(const cw::Simulation& sim) {
  return 95 + 0.4 * sim.ages() + 40 * cw::propensity(sim, "pressure");
}

Eigen::ArrayXd risk(const Eigen::ArrayXd& mmhg) {
  return cw::log_linear_risk(mmhg, {.relative_risk = 1.4, .per = 10, .above = 115});
}

int main() {
  const cw::Inputs data = cw::example_inputs();
  cw::Simulation baseline({.simulants = 200'000, .ages = cw::Interval{40, 80}}, cw::demography(data),
                          {cw::ischemic_heart_disease(data)});
  const cw::RiskEffect effect("pressure",
                              {cw::transition(cw::Infarction::susceptible, cw::Infarction::acute),
                               cw::transition(cw::Infarction::post, cw::Infarction::acute),
                               cw::transition(cw::Angina::susceptible, cw::Angina::with_condition)},
                              baseline, risk(pressure(baseline)));
  const cw::Intervention treatment{.name = "treatment", .coverage = 0.6, .ramp = 3_years};

  cw::Simulation treated = baseline;
  while (baseline.elapsed() < 10_years) {
    const Eigen::ArrayXd untreated = pressure(treated);
    effect.apply(baseline, risk(pressure(baseline)));
    effect.apply(treated, risk((treatment.covered(treated) && untreated > 140).select(untreated - 10, untreated)));
    baseline.step(0.5_years);
    treated.step(0.5_years);
  }
  const cw::Burden gain = cw::averted(baseline.results(), treated.results(), "ischemic_heart_disease");
  fmt::print("Averted: {} cases, {} deaths, {:.0f} DALYs\n", gain.cases, gain.deaths, gain.dalys.value());
}
