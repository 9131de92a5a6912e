// Validation: what it flags, what it must not, and what it says.
#include <causeway/analysis/consistency.hpp>
#include <causeway/analysis/validate.hpp>
#include <causeway/causes/catalogue.hpp>
#include <causeway/causes/example_inputs.hpp>
#include <causeway/results/detail/result_data.hpp>
#include <causeway/solver/expect.hpp>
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

TEST_CASE("Correct runs of 10000 simulants raise no false alarm", "[long]") {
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

TEST_CASE("A planted error of 20 percent in one rate is caught", "[long]") {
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

TEST_CASE("A seasonal rate that is sampled finely is validated as finely") {
  const cw::Demography people =
      cohort([](cw::Sex, double, double year) { return 0.1 + 0.08 * std::cos(6.283185307 * year); });
  const cw::Results fine =
      simulate({.simulants = 50'000, .resolution{.year = 1_years / 12, .horizon = 2_years}}, people, {}, 1_years);
  CHECK(count_notes(fine.notes(), "changes too fast") == 0);
  CHECK_THAT(fine.total(cw::Measure::deaths), binomial(50'000, -std::expm1(-0.1)));
  CHECK(cw::validate(fine, people, {}, 0.02).passed());
}

TEST_CASE("Births raise no false alarm in validation", "[long]") {
  cw::Cause cause = illness(0.02, 0.02);
  const cw::Demography people = cohort(0.01);
  for (std::uint64_t seed = 0; seed < 10; ++seed) {
    const cw::Options options{.simulants = 200, .seed = seed, .age_groups = {0, 40}, .birth_rate = 0.06};
    const cw::Validation validation =
        cw::validate(simulate(options, people, {cause}, 100_years, 10_years), people, {cause}, 0);
    // The cause has no CSMR, so its deaths are no part of the all-cause input.
    CHECK(validation.passed());
  }
}

TEST_CASE("Validation sees a wrong weight in a short state") {
  // About 4,800 visits of 28 days.
  const auto brief = [](double weight) {
    cw::Cause cause = attacks(0.012, 0.0, 0.012 * (28_days).in_years());
    cause.models[0].states[1].disability_weight = weight;
    return std::vector{cause};
  };
  const cw::Results results = simulate({.simulants = 20'000}, cohort(), brief(0.5), 20_years, 20_years);
  for (const double weight : {0.25, 0.4, 0.5, 0.65, 0.75})
    CHECK(cw::validate(results, cohort(), brief(weight), 0.05).passed("attacks", ylds) == (weight == 0.5));
}

TEST_CASE("A cause of several models is checked as a whole") {
  cw::Cause cause = illness(0.0, 0.0, 0.1);
  cause.models.push_back(illness(0.0, 0.0, 0.2, 0.0, "second").models[0]);
  const cw::Results results = cw::expect({.simulants = 100'000}, cohort(), {cause}, 2_years);
  for (const double whole : {0.3, 0.9}) {
    cause.prevalence = whole;
    const cw::Validation validation = cw::validate(results, cohort(), {cause}, 0.05);
    CHECK(validation.passed("illness", prevalence) == (whole == 0.3));
    const cw::Comparison& last = validation.comparisons.back();
    CHECK(last.subject == cw::Subject{prevalence, "illness"});
    CHECK_THAT(last.simulated, near(0.3, 1e-6));
    if (whole == 0.9) check_mentions(validation.summary(), {"prevalence of the whole cause is 0.33 times"});
  }
}

TEST_CASE("YLLs are checked against the CSMR and the life table") {
  cw::Cause cause = illness(0.01, 0.02, 0.5);
  cause.mortality = 0.01;
  cw::Demography people = cohort(0.02);
  // One wide age group says nothing of where in it the people are.
  const cw::Results results = cw::expect({.simulants = 10'000'000, .age_groups = {0}}, people, {cause}, 3_years);
  CHECK(cw::validate(results, people, {cause}, 0.01).passed("illness", ylls));
  people.life_expectancy = 30;
  const cw::Validation validation = cw::validate(results, people, {cause}, 0.01);
  CHECK(validation.passed("illness", cause_mortality));
  CHECK(!validation.passed("illness", ylls));
  CHECK_THAT(validation.comparisons.back().input, near(0.3));
}

TEST_CASE("The cervical identities are checked on the run") {
  const cw::Inputs inputs = cw::example_inputs();
  const cw::Demography people = cw::demography(inputs);
  const std::vector causes = cw::select_causes(inputs, {"cervical_cancer"});
  const auto broken_in = [&](const cw::Results& results) {
    std::string broken;
    for (const cw::Identity& one : cw::validate(results, people, causes, 0.1).identities)
      broken += one.holds ? "" : one.text + ';';
    return broken;
  };
  const cw::Results right = simulate({.simulants = 20'000}, people, causes, 2_years);
  CHECK(broken_in(right).empty());

  std::vector harmful = causes;
  harmful[0].models[0].states[1].disability_weight = 0.01;
  const cw::Results wrong = simulate({.simulants = 20'000}, people, harmful, 2_years);
  CHECK(broken_in(wrong) == "cervical_cancer benign has no deaths, YLLs or YLDs;");
  CHECK(!cw::validate(wrong, people, causes, 0.1).passed("cervical_cancer"));

  cw::detail::ResultData damaged = cw::detail::data_of(right);
  for (std::size_t series = 0; series < right.series().size(); ++series)
    damaged.values[series] += right.series()[series].cause == "all_causes" ? 1 : 0;
  CHECK(broken_in(cw::Results(damaged)) ==
        "all deaths are the sum of those by cause;all YLLs are the sum of those by cause;all YLDs are those of "
        "cervical_cancer;");
}

TEST_CASE("A pass on too few events says how many simulants would tell") {
  const auto validation_of = [](std::int64_t simulants) {
    return cw::validate(cw::expect({.simulants = simulants}, cohort(), {illness(0.001)}, 1_years), cohort(),
                        {illness(0.001)}, 0.1);
  };
  // A 95% interval of 10% takes (1.96 / 0.1)^2 = 384 events, and a thousand simulants have one.
  const cw::Validation small = validation_of(10'000);
  CHECK(small.passed());
  CHECK(small.verdict("illness").kind == cw::Verdict::Kind::too_few_events);
  CHECK(small.verdict("illness").simulants_needed == 390'000);
  check_mentions(small.summary(), {"illness: too few events", "in incidence; about 390000 simulants"});
  CHECK(validation_of(390'000).verdict("illness").kind == cw::Verdict::Kind::passes);
}

TEST_CASE("The deaths that prevalence and EMR imply are set beside the CSMR") {
  std::vector causes{illness(0.0, by_age({0, 45, 125}, {0.1, 0.3}), 0.1), attacks(0.01, 3.0),
                     illness(0.1, 0.0, 0.0, 0.0, "harmless")};
  causes[0].mortality = 0.01;
  const std::vector rows = cw::check_consistency({}, cohort(0.05), causes);
  REQUIRE(rows.size() == 2);
  CHECK_THAT(rows[0].implied_deaths, near(2000 * 0.1 * 0.2));
  CHECK_THAT(rows[0].input_deaths, near(2000 * 0.01));
  // The acute state has no prevalence, and a fifth of its entrants die.
  CHECK_THAT(rows[1].implied_deaths, near(2000 * 0.01 * 0.2055, 1e-3));
  check_mentions(cw::consistency_summary(rows), {"illness: 40.00 and 20.00 (2.00 times)"});
  check_refused([&] { cw::check_consistency({}, {0.05}, causes); }, {"population"});
}

}  // namespace validate_test
