// The code in the docs that no example holds.
#include <causeway/causeway.hpp>
#include <causeway/reporting/write_study.hpp>
#include <support/files.hpp>
#include <support/inputs.hpp>

namespace snippets_test {

using namespace cw::literals;

TEST_CASE("The docs build a cause from plain numbers and read its results") {
  const cw::Demography people{.mortality = cw::gompertz(5e-5, 0.09),
                              .population = cw::Table("population", {{.ages{60, 80}, .value = 1000}})};
  const cw::Cause stroke = cw::ischemic_stroke(cw::IschemicStrokeData<double>{
      .incidence = 0.004, .prevalence = 0.03, .mortality = 0, .acute_emr = 3, .post_emr = 0.05});
  cw::Simulation sim({.simulants = 100'000, .age_groups = {0, 70}}, people, {stroke});
  sim.step(5_years);

  const cw::Results results = sim.results();
  const double deaths = results.total(cw::Measure::deaths, {.state = "acute", .ages{70, 125}, .year = 2022});
  double by_rows = 0;
  for (const cw::Row& row : results.rows()) {
    if (row.series.measure == cw::Measure::deaths && row.series.state == "acute" && row.ages.start == 70 &&
        row.year == 2022)
      by_rows += row.value;
  }
  CHECK(deaths > 0);
  CHECK(deaths == by_rows);
}

TEST_CASE("The docs calibrate and validate and write a report") {
  const support::Scratch scratch;
  const std::filesystem::path& folder = scratch.path();
  // Made-up rates that disagree: cases pile up, so deaths soon exceed their input unless the run is calibrated.
  const cw::Inputs data = support::constants({{"population", 5000},
                                              {"csmr_c294", 0.03},
                                              {"csmr_c423", 0.002},
                                              {"prevalence_c423", 0.01},
                                              {"incidence_c423", 0.02}});
  const cw::Demography people = cw::demography(data);
  const std::vector causes{cw::larynx_cancer(data)};
  const cw::Options options{.simulants = 100'000};

  const cw::Calibration calibration = cw::calibrate(options, people, causes, 2_years);
  const cw::Results results = cw::expect(options, people, calibration.causes, 2_years);
  const cw::Validation validation = cw::validate(results, people, causes, 0.05);
  CHECK(validation.passed("larynx_cancer", cw::Quantity::incidence));
  CHECK(validation.passed("larynx_cancer", cw::Quantity::cause_mortality));
  const cw::Validation unadjusted = cw::validate(cw::expect(options, people, causes, 2_years), people, causes, 0.05);
  CHECK_FALSE(unadjusted.passed("larynx_cancer", cw::Quantity::cause_mortality));

  const cw::Study study{.plan{.options = options}, .causes = causes, .runs{{results}}, .validation = validation};
  cw::write_study(study, folder);
  support::check_mentions(support::contents(folder / "report.html"), {"Larynx cancer"});
}

TEST_CASE("The docs set a multiplier for some") {
  const cw::Inputs data = cw::example_inputs();
  cw::Simulation sim({.simulants = 50'000}, cw::demography(data), {cw::ischemic_stroke(data)});
  cw::Simulation plain = sim;
  const cw::Ids older_men = cw::ids_where(sim, sim.sexes() == 1 && sim.ages() >= 60);
  sim.set_multiplier(cw::transition(cw::Stroke::susceptible, cw::Stroke::acute), "treatment", older_men, 0.5);
  sim.step(5_years);
  plain.step(5_years);
  const auto strokes = [](const cw::Simulation& run, cw::Sex sex) {
    return run.results().total(cw::Measure::transitions, {.to_state = "acute", .sex = sex});
  };
  CHECK(strokes(sim, cw::Sex::male) < strokes(plain, cw::Sex::male));
  CHECK(strokes(sim, cw::Sex::female) == strokes(plain, cw::Sex::female));
}

}  // namespace snippets_test
