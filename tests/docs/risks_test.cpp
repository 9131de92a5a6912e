// The manual's snippets on risks that no example holds. All numbers are made up.
#include <causeway/causeway.hpp>
#include <support/runs.hpp>

#include <cmath>

namespace manual_risks_test {

using namespace support;
using namespace cw::literals;

const cw::Target onset = cw::transition(Illness::well, Illness::ill);

double cases(const cw::Options& options, const std::vector<cw::Cause>& causes, cw::Duration length) {
  return cw::expect(options, cohort(), causes, length).total(cw::Measure::transitions, {.model = "illness"});
}

TEST_CASE("One risk acts through another") {
  const cw::Risk sbp{"sbp", cw::exposure::normal(130, 15)};
  const cw::Risk bmi{"bmi", cw::exposure::normal(27, 4)};
  cw::Options options{.simulants = 1, .risks = {sbp, bmi}, .effects = {{{onset}, cw::exp(0.03 * sbp + 0.01 * bmi)}}};
  const double before = cases(options, {illness(1e-6)}, 1_years);
  options.changes = {{.risk = "bmi", .to = bmi - 2}, {.risk = "sbp", .to = sbp + 1.2 * (bmi - bmi.baseline())}};
  CHECK_THAT(cases(options, {illness(1e-6)}, 1_years) / before, near(std::exp(-0.03 * 2.4 - 0.02), 1e-4));
}

enum class Smoking : std::uint8_t { never, current, recent, former };

TEST_CASE("Smoking is a model with quitting") {
  using enum Smoking;
  cw::Options options{.simulants = 1};
  const cw::Model habit{
      "smoking",
      cw::state<never>("never"),
      cw::state<current>("current").prevalence(0.25),
      cw::state<recent>("recent"),
      cw::state<former>("former").prevalence(0.15),
      cw::at_rate<current, recent>(0.03),
      cw::at_rate<recent, current>(0.1),
      cw::after<recent, former>(5_years),
  };
  options.links = {{current, onset, 2.5}, {recent, onset, 1.8}, {former, onset, 1.2}};
  // Before any stay ends, the recent quitters are 0.25 * 0.03 / 0.13 * (1 - exp(-0.13 t)).
  const double recent_years = 0.25 * 0.03 / 0.13 * (4 + std::expm1(-0.13 * 4) / 0.13);
  const double mean_risk = 1 + 0.25 * 1.5 + 0.15 * 0.2;
  CHECK_THAT(cases(options, {illness(1e-6), {{"smoking"}, 0.0, {habit}}}, 4_years),
             near(1e-6 * (4 - 0.7 * recent_years / mean_risk), 1e-4));
}

/// Systolic pressure in mmHg: it rises with age, and each simulant keeps their rank.
Eigen::ArrayXd pressure(const cw::Simulation& sim) {
  return 95 + 0.4 * sim.ages() + 40 * cw::propensity(sim, "pressure");
}

Eigen::ArrayXd risk(const Eigen::ArrayXd& mmhg) {
  return cw::log_linear_risk(mmhg, {.relative_risk = 1.4, .per = 10, .above = 115});
}

TEST_CASE("A host treats exposures that it owns") {
  const cw::Inputs data = cw::example_inputs();
  cw::Simulation baseline({.simulants = 20'000, .ages = cw::Interval{40, 80}}, cw::demography(data),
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
  CHECK(gain.cases > 0);
  CHECK(gain.cases < 0.6 * (1 - 1 / 1.4) * 1.5 * cw::burden(baseline.results(), "ischemic_heart_disease").cases);
}

}  // namespace manual_risks_test
