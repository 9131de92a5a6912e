// The rules that all models share: mortality, restrictions, the start, YLLs and YLDs.
#include <causeway/causes/chronic_kidney_disease.hpp>
#include <causeway/causes/ischemic_heart_disease.hpp>
#include <causeway/solver/expect.hpp>
#include <support/runs.hpp>

namespace shared_rules_test {

using namespace support;
using namespace cw::literals;
using enum cw::Measure;

/// Expected events per person-year of everyone.
double rate_of(const cw::Results& results, cw::Measure measure, const cw::Filter& filter) {
  return results.total(measure, filter) / results.total(person_time, {.sex = filter.sex, .ages = filter.ages});
}

cw::Cause with_mortality(cw::Cause cause, const cw::Rate& mortality) {
  cause.mortality = mortality;
  return cause;
}

TEST_CASE("Background mortality is all causes less each cause once") {
  const cw::Cause heart = cw::ischemic_heart_disease(
      cw::IschemicHeartDiseaseData<double>{{0.01, 0.01, 0.1, 1, 0.1}, {0.01, 0.1, 0.1}, {0.01, 1, 0.1, 0.1}, 0.03});
  const cw::Results results =
      cw::expect({.simulants = 1}, cohort(0.1), {heart, with_mortality(illness(0.0, 0.1, 0.2), 0.02)}, 1_years);
  CHECK_THAT(rate_of(results, deaths, {.cause = "other_causes"}), near(0.05, 1e-4));
}

TEST_CASE("A person's death rate is the background plus the EMR of each state") {
  cw::Simulation simulation({.simulants = 50'000}, cohort(0.1),
                            {illness(0.0, 0.2, 1.0), illness(0.0, 0.3, 1.0, 0.0, "b")});
  const cw::Results results = run_to(simulation, 1_years);
  CHECK(count_notes(results.notes(), "on top of all-cause mortality") == 1);
  CHECK_THAT(real(simulation.living()), binomial(50'000, std::exp(-0.6)));
  CHECK_THAT(results.total(deaths, {.cause = "b"}), binomial(50'000, -std::expm1(-0.6) / 2));
}

TEST_CASE("Deaths with no prevalence to carry them stay in the background with a warning") {
  const cw::Cause kidney = cw::chronic_kidney_disease(cw::ChronicKidneyDiseaseData<double>{0, 0, 0.02});
  const cw::Results results = cw::expect({.simulants = 1}, cohort(0.1), {kidney}, 1_years);
  CHECK_THAT(rate_of(results, deaths, {.cause = "other_causes"}), near(0.1, 1e-4));
  CHECK(count_notes(results.notes(), "no prevalence to carry them") == 1);
}

TEST_CASE("Restrictions hold whatever the data says") {
  cw::Cause cause = with_mortality(illness(0.5, 0.2, 0.3, 0.1), 0.06);
  cause.facts.restrictions = {cw::Sex::female, {43, 125}, {46, 125}};
  const cw::Options options{.simulants = 20'000, .age_groups = {0, 43, 46}};
  const cw::Results results = simulate(options, cohort(0.1), {cause}, 2_years);
  CHECK(results.total(person_time, {.state = "ill", .sex = cw::Sex::male}) == 0);
  CHECK(results.total(person_time, {.state = "ill", .ages{0, 43}}) == 0);
  CHECK(results.total(person_time, {.state = "ill", .ages{43, 46}}) > 0);
  CHECK(results.total(deaths, {.cause = "illness", .ages{0, 46}}) == 0);
  CHECK(results.total(deaths, {.cause = "illness", .ages{46, 125}}) > 0);

  const cw::Results mean = cw::expect(options, cohort(0.1), {cause}, 2_years);
  CHECK_THAT(rate_of(mean, deaths, {.cause = "other_causes", .sex = cw::Sex::male}), near(0.1, 1e-4));
  CHECK_THAT(rate_of(mean, deaths, {.cause = "other_causes", .sex = cw::Sex::female, .ages{46, 125}}),
             near(0.04, 1e-3));
}

TEST_CASE("Data may be absent outside the restrictions") {
  cw::Cause cause = illness(cw::Table("onset", {{cw::Sex::female, {45, 125}, {}, 0.5}}));
  check_refused([&] { cw::Simulation({.simulants = 10}, cohort(), {cause}); }, {"onset has a gap"});
  cause.facts.restrictions = {cw::Sex::female, {45, 125}, {45, 125}};
  CHECK(simulate({.simulants = 100}, cohort(), {cause}, 2_years).total(transitions) > 0);
}

TEST_CASE("A YLL-only cause has no disability and a YLD-only cause no deaths") {
  cw::Cause cause = illness(0.5, 0.2, 0.3, 0.1);
  cause.facts.restrictions = {.yll_only = true};
  const cw::Results deadly = simulate({.simulants = 1000}, cohort(), {cause}, 2_years);
  CHECK(deadly.total(ylds) == 0);
  CHECK(deadly.total(deaths) > 0);
  cause.facts.restrictions = {.yld_only = true};
  const cw::Results disabling = simulate({.simulants = 1000}, cohort(), {cause}, 2_years);
  CHECK(disabling.total(ylds) > 0);
  CHECK(disabling.total(deaths) == 0);
}

TEST_CASE("Unknown YLDs are left out with a note and never read as zero") {
  const cw::Cause kidney = cw::chronic_kidney_disease(cw::ChronicKidneyDiseaseData<double>{0.1, 0.1, 0});
  const cw::Results results = simulate({.simulants = 100}, cohort(), {kidney, illness(0.0, 0.0, 1.0, 0.5)}, 1_years);
  CHECK(results.total(ylds, {.cause = "illness"}) == 50);
  check_refused([&] { (void)results.total(ylds); }, {"left out"});
  check_refused([&] { (void)results.total(ylds, {.cause = "chronic_kidney_disease"}); }, {"left out"});
  check_refused([&] { (void)results.total(ylds, {.state = "with_condition"}); }, {"left out"});
  CHECK(count_notes(results.notes(), "YLDs of chronic_kidney_disease and of all causes are left out") == 1);
}

/// The YLLs of one person who dies within minutes of this age.
double years_lost_at(double age, cw::Demography demography = {}) {
  demography.mortality = 1e6;
  cw::Simulation simulation({}, demography, {});
  simulation.add(women(1, age));
  return run_to(simulation, 1_days).total(ylls);
}

TEST_CASE("The YLLs of a death are the life expectancy at its exact age") {
  // The life table has 30.25343822 at 60 and 25.68089534 at 65.
  CHECK_THAT(years_lost_at(61.1), within(29.24747879, 1e-4));
  CHECK_THAT(years_lost_at(110), within(5.922359078, 1e-9));
  CHECK_THAT(years_lost_at(61.1, {.life_expectancy = by_age({0, 60, 125}, {50, 20})}), within(20, 1e-9));
}

TEST_CASE("Simulants start in proportion to the population and uniformly within a group") {
  const cw::Table population("population", {{cw::Sex::female, {0, 80}, {}, 600},
                                            {cw::Sex::female, {80, 125}, {}, 100},
                                            {cw::Sex::male, {0, 80}, {}, 300},
                                            {cw::Sex::male, {80, 125}, {}, 0}});
  const cw::Simulation simulation({.simulants = 10'000}, {.population = population}, {illness(0.0, 0.0, 0.25)});
  const Eigen::ArrayXd ages = simulation.ages();
  CHECK_THAT(simulation.sexes().sum(), binomial(10'000, 0.3));
  CHECK_THAT(real((ages < 20).count()), binomial(10'000, 0.225));
  CHECK_THAT(real((ages >= 82.5).count()), binomial(10'000, 0.05));
  CHECK(ages.maxCoeff() < 85);
  CHECK_THAT(real(simulation.count(Illness::ill)), binomial(10'000, 0.25));
  CHECK(simulation.results().people_per_simulant() == 0.1);
}

TEST_CASE("Each model draws its starting state independently") {
  const cw::Simulation simulation({.simulants = 40'000}, cohort(),
                                  {illness(0.0, 0.0, 0.5), illness(0.0, 0.0, 0.5, 0.0, "b")});
  const auto both = simulation.in_state({"illness", "ill"}) && simulation.in_state({"b", "ill"});
  CHECK_THAT(real(both.count()), binomial(40'000, 0.25));
}

TEST_CASE("People over 125 keep the last group's rates and are counted in it") {
  cw::Cause cause = illness(by_age({0, 95, 125}, {0, 0.5}));
  cause.facts.restrictions = {.yld_ages{15, 125}, .yll_ages{15, 125}};
  cw::Simulation simulation({.age_groups = {0, 95}}, {}, {cause});
  simulation.add(women(10'000, 130));
  const cw::Results results = run_to(simulation, 2_years);
  CHECK(results.total(person_time, {.ages{95, 125}}) == 20'000);
  CHECK_THAT(results.total(transitions), binomial(10'000, -std::expm1(-1)));
}

TEST_CASE("Tables that stop short are noted") {
  const cw::Results results =
      simulate({.simulants = 10}, cohort(by_age({0, 90}, {0.1}, "short")), {illness(by_year({0.1}, "brief"))}, 3_years);
  CHECK(count_notes(results.notes(), "older than 90 use the last age group of short") == 1);
  CHECK(count_notes(results.notes(), "year 2020 for brief") == 1);
  const cw::Results two_years = simulate({}, {by_year({0.1, 0.2})}, {}, 3_years);
  CHECK(count_notes(two_years.notes(), "years 2020 through 2021 for by_year") == 1);
  CHECK(count_notes(two_years.notes(), "no simulants") == 1);
}

}  // namespace shared_rules_test
