#include <causeway/analysis/expect.hpp>
#include <causeway/analysis/validate.hpp>
#include <causeway/causes/catalogue.hpp>
#include <causeway/causes/example_inputs.hpp>
#include <support/runs.hpp>

namespace validate_test {

using namespace support;
using namespace cw::literals;
using enum cw::Quantity;

TEST_CASE("The example inputs are consistent with themselves and say they are made up") {
  const cw::Inputs inputs = cw::example_inputs();
  const cw::Results results =
      cw::expect({.simulants = 1'000'000}, cw::demography(inputs), cw::select_causes(inputs), 5_years);
  const cw::Validation validation = cw::validate(results, cw::demography(inputs), cw::select_causes(inputs), 0.05);
  INFO(validation.summary());
  CHECK(validation.passed());
  CHECK(count_notes(results.notes(), "made up") == 1);
}

TEST_CASE("Correct runs of 10000 simulants raise no false alarm") {
  // Half are ill, and as many fall ill as the ill lose by death: 0.1 = 0.2 * 0.5, so every rate holds exactly.
  cw::Cause cause = illness(0.1, 0.2, 0.5, 0.3);
  cause.mortality = 0.1;
  const cw::Demography people{0.12, by_age({0, 20, 40, 60, 80, 85, 125}, {3000, 3000, 2000, 500, 30, 3}, "population")};
  for (std::uint64_t seed = 0; seed < 30; ++seed) {
    const cw::Results results = simulate({.simulants = 10'000, .seed = seed}, people, {cause}, 10_years, 10_years);
    const cw::Validation validation = cw::validate(results, people, {cause}, 0);
    INFO(validation.summary());
    CHECK(validation.passed());
  }
}

TEST_CASE("A planted error of 20 percent in one rate is caught") {
  const cw::Inputs inputs = cw::example_inputs();
  const cw::Options options{.simulants = 1'000'000,
                            .scales = {{cw::transition(cw::Angina::susceptible, cw::Angina::with_condition), 1.2}}};
  const cw::Results results = simulate(options, cw::demography(inputs), cw::select_causes(inputs), 20_years, 1_years);
  const cw::Validation validation = cw::validate(results, cw::demography(inputs), cw::select_causes(inputs), 0.1);
  CHECK(!validation.passed());
  CHECK(!validation.passed("ischemic_heart_disease", incidence));
  CHECK(validation.passed("ischemic_heart_disease", excess_mortality));
  CHECK(validation.passed("ischemic_stroke"));
  check_mentions(validation.summary(),
                 {"ischemic_heart_disease: DRIFTS", "incidence of angina", "ischemic_stroke: passes"});
  CHECK(cw::validate(results, cw::demography(inputs), cw::select_causes(inputs), 0.3).passed());
  check_refused([&] { (void)validation.passed("stroke"); }, {"no comparisons for \"stroke\""});
}

TEST_CASE("Inputs are applied to the run's own person-time") {
  // One year at 39 and three at 40 and over: (0.1 + 3 * 0.5) / 4.
  const cw::Demography target{by_age({0, 40, 125}, {0.1, 0.5})};
  cw::Simulation simulation({.age_groups = {0, 40}}, {}, {});
  simulation.add(women(100, 39));
  const cw::Validation validation = cw::validate(run_to(simulation, 4_years), target, {}, 0.1);
  const cw::Comparison& whole = validation.comparisons.at(0);
  CHECK(whole.subject.quantity == all_cause_mortality);
  CHECK(whole.person_time == 400);
  CHECK_THAT(whole.input, near(0.4));
  CHECK(whole.simulated == 0);
  CHECK(whole.drifts);
}

TEST_CASE("A run can be held against a forecast") {
  const cw::Results results = simulate({.simulants = 100'000}, cohort(0.05), {}, 3_years);
  const cw::Validation validation = cw::validate(results, cohort(by_year({0.05, 0.05, 0.035})), {}, 0.1);
  for (const cw::Comparison& one : validation.comparisons) {
    if (one.year && !one.sex) CHECK(one.drifts == (*one.year == 2022));
  }
  CHECK(!validation.passed());
}

TEST_CASE("Validation refuses what cannot be compared") {
  const cw::Results results = simulate({.simulants = 100}, cohort(0.05), {}, 1_years);
  check_refused([&] { cw::validate(results, cohort(), {}, 10); }, {"tolerance", "10"});
  check_refused([&] { cw::validate(results, cohort(), {illness(0.1)}, 0.1); }, {"which the run does not"});
  check_refused([&] { cw::validate(cw::Simulation({}, {}, {}).results(), {}, {}, 0.1); }, {"no person-time"});
}

TEST_CASE("A seasonal rate is warned of until it is sampled finely and is then validated as finely") {
  const cw::Demography people =
      cohort([](cw::Sex, double, double year) { return 0.1 + 0.08 * std::cos(6.283185307 * year); });
  const cw::Results coarse = simulate({.simulants = 1, .resolution{.horizon = 2_years}}, people, {}, 1_years);
  CHECK(count_notes(coarse.notes(), "changes too fast") == 1);
  const cw::Results fine =
      simulate({.simulants = 50'000, .resolution{.year = 1_years / 12, .horizon = 2_years}}, people, {}, 1_years);
  CHECK(count_notes(fine.notes(), "changes too fast") == 0);
  CHECK_THAT(fine.total(cw::Measure::deaths), binomial(50'000, -std::expm1(-0.1)));
  CHECK(cw::validate(fine, people, {}, 0.02).passed());
}

}  // namespace validate_test
