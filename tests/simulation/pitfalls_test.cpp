// Wrong results that other simulators have shipped.
#include <causeway/causes/chronic_kidney_disease.hpp>
#include <causeway/rates/functions.hpp>
#include <support/runs.hpp>

namespace pitfalls_test {

using namespace support;
using namespace cw::literals;
using enum cw::Measure;

constexpr Eigen::Index count = 50'000;

TEST_CASE("Survival is exponential at any rate and step") {
  for (const double rate : {1e-3, 0.1, 3.0, 1e4}) {
    const cw::Duration length = std::chrono::minutes(std::llround(std::min(1 / rate, 100.0) * 525'960));
    for (const cw::Duration step : {length / 7, length}) {
      cw::Simulation simulation({.simulants = count}, cohort(rate), {});
      run_to(simulation, length, step);
      CHECK_THAT(real(simulation.living()), binomial(count, std::exp(-rate * length.in_years())));
    }
  }
}

TEST_CASE("A rate of one in a billion a year still strikes", "[long]") {
  // Six million lives of 3,700 years have 22 events, which is more than four standard errors from none.
  double dead = 0;
  for (int index = 0; index < 6; ++index) {
    cw::Simulation simulation({.simulants = 6'000'000, .age_groups = {0}, .shard{index, 6}}, cohort(1e-9), {});
    simulation.step(3700_years);
    dead += real(simulation.size() - simulation.living());
  }
  CHECK_THAT(dead, binomial(6e6, 3.7e-6));
}

TEST_CASE("A 28-day stay is not rounded up to whole steps") {
  for (const double step : {1.0, 28.0, 30.4, 365.0}) {
    cw::Simulation simulation({}, {}, {attacks(0.0, 3.0)});
    const cw::Newcomers people = women(count, 60);
    simulation.add(people);
    simulation.move(people.ids, Attack::acute);
    const cw::Results results = run_to(simulation, 365_days, cw::days(step));
    CHECK_THAT(results.total(deaths), binomial(count, 0.2055));
    CHECK_THAT(results.total(person_time, {.state = "acute"}) * 365.25, sum_of(count, 25.01, 7.1));
  }
}

TEST_CASE("Several events can fall in one step") {
  const Histories histories = histories_of({.simulants = 100}, cohort(), {attacks(100.0)}, 1_years, 1_years);
  REQUIRE(histories.size() == 100);
  for (const auto& [id, events] : histories) {
    REQUIRE(events.size() >= 3);
    CHECK(events[0].to + events[1].to + events[2].to == "acutepostacute");
    CHECK(events[1].time - events[0].time == 28_days);
  }
}

TEST_CASE("Competing exits share in proportion under a multiplier of a million") {
  using enum Attack;
  const cw::Model model{"fork",
                        cw::state<well>("well"),
                        cw::state<acute>("acute"),
                        cw::state<post>("post"),
                        cw::at_rate<well, acute>(3),
                        cw::at_rate<well, post>(1)};
  cw::Simulation simulation({.simulants = 10'000}, cohort(), {{{"fork"}, 0.0, {model}}});
  simulation.set_multiplier(cw::transition(well, acute), "risk", 1e6);
  simulation.set_multiplier(cw::transition(well, post), "risk", 1e6);
  CHECK(run_to(simulation, 1_years).total(transitions) == 10'000);
  CHECK_THAT(real(simulation.count(acute)), binomial(10'000, 0.75));
}

TEST_CASE("Deaths that fall in one minute still share in proportion") {
  const cw::Results results = simulate({.simulants = count}, cohort(1e7), {illness(0.0, 3e7, 1.0)}, 1_days);
  CHECK_THAT(results.total(deaths, {.cause = "illness"}), binomial(count, 0.75));
}

TEST_CASE("Declaration order changes no one's history") {
  cw::Cause cause = attacks(0.3, 2.0, 0.1);
  cause.models[0].transitions.push_back({.from = 2, .to = 0, .rate = 0.2});
  const Histories first = histories_of({.simulants = 2000}, cohort(0.02), {cause, illness(0.1, 0.1)}, 10_years);
  std::reverse(cause.models[0].transitions.begin(), cause.models[0].transitions.end());
  CHECK((first == histories_of({.simulants = 2000}, cohort(0.02), {illness(0.1, 0.1), cause}, 10_years)));
}

TEST_CASE("Prevalent acute cases leave evenly over the first 28 days") {
  cw::Simulation simulation({.simulants = count}, cohort(), {attacks(0.0, 0.0, 1.0)});
  for (const double left : {0.75, 0.5, 0.25, 0.0}) {
    simulation.step(7_days);
    CHECK_THAT(real(simulation.count(Attack::acute)), binomial(count, left));
  }
}

TEST_CASE("A fixed stay and a changing exit work together across a birthday and a new year") {
  const cw::Rate emr = cw::Rate(by_age({0, 60, 125}, {2, 6})) * by_year({1, 3});
  cw::Simulation simulation({}, {}, {attacks(0.0, emr)});
  simulation.step(1_years - 20_days);
  const cw::Newcomers people = women(count, 60 - 8 / 365.25);
  simulation.add(people);
  simulation.move(people.ids, Attack::acute);
  // 8 days at 2 a year, 12 at 6 and 8 at 18.
  CHECK_THAT(run_to(simulation, 2_years).total(transitions), binomial(count, std::exp(-232 / 365.25)));
}

TEST_CASE("Edges belong to the upper bin in results") {
  cw::Simulation simulation({.age_groups = {0, 60, 61}}, {}, {attacks(0.0, 0.0, 0.0, 1_years)});
  simulation.add(women(1, 60));
  simulation.move(ids({0}), Attack::acute);
  const cw::Results results = run_to(simulation, 2_years, 1_years);
  CHECK(results.total(person_time, {.ages{0, 60}}) == 0);
  CHECK(results.total(person_time, {.ages{60, 61}, .year = 2020}) == 1);
  CHECK(results.total(transitions, {.ages{61, 125}, .year = 2021}) == 1);
}

TEST_CASE("The last minute of a year has that year's rates") {
  cw::Simulation simulation({.simulants = 100}, cohort(by_year({0, 1e9})), {});
  simulation.step(1_years);
  CHECK(simulation.living() == 100);
  simulation.step(std::chrono::minutes(1));
  CHECK(simulation.results().total(deaths, {.year = 2021}) == 100);
}

TEST_CASE("An age range that cuts a group takes that part of it") {
  const cw::Demography people{.population = by_age({0, 10, 20}, {100, 300}, "population")};
  const cw::Simulation simulation({.simulants = count, .ages = cw::Interval{8, 12}}, people, {});
  CHECK(simulation.ages().minCoeff() >= 8);
  CHECK(simulation.ages().maxCoeff() < 12);
  CHECK_THAT(real((simulation.ages() < 10).count()), binomial(count, 0.25));
}

TEST_CASE("Empty age groups put no NaN in the results") {
  const cw::Table some = by_age({0, 45, 125}, {0, 0.01});
  const cw::Cause kidney =
      cw::chronic_kidney_disease(cw::ChronicKidneyDiseaseData<>{0.1, some, some, cw::Rate(some) / some});
  const cw::Demography people{0.02, by_age({0, 20, 60, 125}, {0, 100, 0}, "population")};
  const std::vector<cw::Row> rows = simulate({.simulants = 1000}, people, {kidney}, 5_years).rows();
  CHECK(!rows.empty());
  CHECK(std::all_of(rows.begin(), rows.end(), [](const cw::Row& row) { return std::isfinite(row.value); }));
}

TEST_CASE("Person-time and YLDs stop at the moment of death") {
  cw::Simulation simulation({.simulants = 1000, .record_events = true}, cohort(2.0), {illness(0.0, 0.0, 1.0, 0.25)});
  double lived = 0;
  for (const auto& [id, events] : histories_to(simulation, 20_years, 1_years)) lived += events.at(0).time.in_years();
  REQUIRE(simulation.living() == 0);
  CHECK_THAT(simulation.results().total(person_time), near(lived));
  CHECK_THAT(simulation.results().total(ylds), near(lived / 4));
}

TEST_CASE("Weights of 0.3 and 0.2 combine to 0.44") {
  const cw::Results results =
      simulate({.simulants = 100}, cohort(), {illness(0.0, 0.0, 1.0, 0.3), illness(0.0, 0.0, 1.0, 0.2, "b")}, 1_years);
  CHECK_THAT(results.total(ylds), near(44));
  CHECK_THAT(results.total(ylds, {.cause = "illness"}), near(30));
  CHECK_THAT(results.total(ylds, {.cause = "b"}), near(20));
}

TEST_CASE("A weight that changes within a result cell is followed") {
  cw::Simulation simulation({.age_groups = {0}}, {}, {illness(0.0, 0.0, 1.0, cw::interpolated({{0, 0}, {100, 1}}))});
  simulation.add(women(1, 40));
  CHECK_THAT(run_to(simulation, 10_years).total(ylds), near(4.5, 1e-9));
}

TEST_CASE("A weight that changes within a year is followed") {
  const cw::Table weight("weight", {{.years{2020, 2020.25}, .value = 0.8}, {.years{2020.25, 2030}, .value = 0.4}});
  const cw::Results results = simulate({.simulants = 10}, cohort(),
                                       {illness(0.0, 0.0, 1.0, weight), illness(0.0, 0.0, 1.0, 0.5, "b")}, 1_years);
  CHECK_THAT(results.total(ylds, {.cause = "illness"}), near(5));
  CHECK_THAT(results.total(ylds), near(7.5));
}

TEST_CASE("Prevalent cases are not counted as incident") {
  const cw::Results results = simulate({.simulants = 1000}, cohort(), {illness(0.0, 0.0, 0.5)}, 1_years);
  CHECK(results.total(person_time, {.state = "ill"}) > 0);
  CHECK(results.total(transitions) == 0);
}

TEST_CASE("Thousands of events in one life keep their rate") {
  using enum Illness;
  const cw::Model model{"flicker", cw::state<well>("well"), cw::state<ill>("ill"), cw::at_rate<well, ill>(1e4),
                        cw::at_rate<ill, well>(1e4)};
  const cw::Results results = simulate({.simulants = 100}, cohort(), {{{"flicker"}, 0.0, {model}}}, 1_years);
  CHECK_THAT(results.total(transitions), sum_of(100, 1e4, 100));
}

TEST_CASE("First events that are decades off come at their rate") {
  const cw::Results results = simulate({.simulants = count}, cohort(), {illness(0.01)}, 60_years);
  CHECK_THAT(results.total(transitions), binomial(count, -std::expm1(-0.6)));
  CHECK_THAT(results.total(transitions, {.year = 2044}), binomial(count, std::exp(-0.24) - std::exp(-0.25)));
}

TEST_CASE("Deaths that are decades off come at their rate for starters and newcomers") {
  for (const cw::Duration entry : {0_years, 10_years}) {
    cw::Simulation simulation({}, {0.01}, {});
    run_to(simulation, entry);
    simulation.add(women(count, 20));
    const cw::Results results = run_to(simulation, entry + 60_years);
    CHECK_THAT(results.total(deaths), binomial(count, -std::expm1(-0.6)));
    CHECK_THAT(results.total(deaths, {.year = 2024 + static_cast<int>((entry + 20_years).in_years())}),
               binomial(count, std::exp(-0.24) - std::exp(-0.25)));
  }
}

TEST_CASE("A rate that changes by year is followed across wide and narrow age groups") {
  const cw::Table yearly = by_year({1, 0, 3, 2, 0, 0, 1, 4});
  for (const double width : {0.25, 5.0}) {
    // The rate alternates between 0.02 and 0.1 from one age group to the next.
    std::vector<double> edges{0};
    std::vector<double> values;
    for (int group = 0; edges.back() < 125; ++group) {
      edges.push_back(edges.back() + width);
      values.push_back(group % 2 == 0 ? 0.02 : 0.1);
    }
    cw::Simulation simulation({}, {cw::Rate(by_age(edges, values)) * yearly}, {});
    simulation.add(women(count, 42.5));
    simulation.step(10_years);
    // The years weigh 19 in all. In wide groups, 2.5 of that falls before age 45, 6.5 up to age 50, and 10 after.
    CHECK_THAT(real(simulation.living()), binomial(count, std::exp(width == 5 ? -0.9 : -19 * 0.06)));
  }
}

TEST_CASE("Smooth rates match their closed form") {
  cw::Simulation simulation({}, {cw::gompertz(1e-4, 0.09)}, {});
  simulation.add(women(count, 50));
  simulation.step(25_years);
  CHECK_THAT(real(simulation.living()), binomial(count, std::exp(-1e-4 / 0.09 * (std::exp(6.75) - std::exp(4.5)))));
}

}  // namespace pitfalls_test
