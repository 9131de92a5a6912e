// Costs, QALYs and discounting.
#include <causeway/results/merge.hpp>

#include "forks.hpp"

namespace values_test {

using namespace forks;
using namespace cw::literals;
using enum Fork;
using enum cw::Measure;

/// The present worth of one a year between two times.
double annuity(double rate, double from, double to) {
  const double force = std::log1p(rate);
  return rate == 0 ? to - from : std::exp(-force * from) * -std::expm1(-force * (to - from)) / force;
}

TEST_CASE("One life's values match hand arithmetic") {
  const cw::Cause cause =
      fork_with(plain_b().cost(100, "care").utility(0.5).disability(0.25).death_cost(7).death_qaly_loss(0.125),
                cw::after<a, b>(1.25_years).cost(-40).qaly_loss(0.25), cw::after<b, cw::death>(2.5_years));
  cw::Demography demography;
  demography.life_expectancy = 30;
  for (const cw::Discount rates : {cw::Discount{0.06, 0.015}, {0, 0.99}, {1e-9, 0}}) {
    cw::Options options = aged(40.3, 1);
    options.age_groups = {0, 41, 42.7};
    options.values = {cw::baseline_utility(0.9)};
    options.discount = rates;
    const cw::Results results = simulate(options, demography, {cause}, 5_years);
    CHECK(results.total(costs) == 250 - 40 + 7);
    CHECK(results.total(costs, {.category = "care"}) == 250);
    CHECK_THAT(results.total(qalys), near(0.9 * (1.25 + 0.5 * 2.5) - 0.375));

    const cw::Results present = results.discounted();
    const auto at = [](double rate, double time) { return std::pow(1 + rate, -time); };
    const double well = annuity(rates.health, 0, 1.25);
    const double ill = annuity(rates.health, 1.25, 3.75);
    CHECK_THAT(
        present.total(costs),
        near(100 * annuity(rates.costs, 1.25, 3.75) - 40 * at(rates.costs, 1.25) + 7 * at(rates.costs, 3.75), 1e-8));
    CHECK_THAT(present.total(qalys),
               near(0.9 * (well + ill / 2) - at(rates.health, 1.25) / 4 - at(rates.health, 3.75) / 8, 1e-8));
    CHECK_THAT(present.total(person_time, {.ages{0, 41}}), near(annuity(rates.health, 0, 0.7), 1e-6));
    CHECK_THAT(present.total(ylds), near(ill / 4, 1e-8));
    CHECK_THAT(present.total(deaths), near(at(rates.health, 3.75), 1e-8));
    CHECK_THAT(present.total(ylls), near(annuity(rates.health, 3.75, 33.75), 1e-8));
  }
}

TEST_CASE("Utilities multiply and weights combine when discounted too") {
  cw::Options options = aged(40, 3);
  options.values = {cw::baseline_utility(by_age({0, 42, 125}, {1, 0.8})), cw::utility(Illness::ill, 0.5),
                    cw::utility(a, 0.9), cw::utility(b, -0.2)};
  options.discount = {0.03, 0.03};
  const std::vector causes{illness(0.0, 0.0, 1.0, 0.3),
                           fork_with(plain_b().disability(0.2), cw::after<a, b>(1.5_years))};
  const cw::Results results = simulate(options, {}, causes, 3.25_years);
  for (const double rate : {0.0, 0.03}) {
    const cw::Results table = rate == 0 ? results : results.discounted();
    const double each = 0.45 * annuity(rate, 0, 1.5) - 0.1 * annuity(rate, 1.5, 2) - 0.08 * annuity(rate, 2, 3.25);
    CHECK_THAT(table.total(qalys), near(3 * each, 1e-8));
    CHECK_THAT(table.total(ylds), near(3 * (0.3 * annuity(rate, 0, 1.5) + 0.44 * annuity(rate, 1.5, 3.25)), 1e-8));
  }
}

/// One value until a date, and another from then on.
cw::Rate changing(double date, double before, double after) {
  return cw::Table("made up", {{.years{2020, date}, .value = before}, {.years{date, 2100}, .value = after}});
}

TEST_CASE("A cost that stops in the middle of a year counts for those who are there until then") {
  cw::Options options = aged(40);
  options.values = {cw::cost(a, changing(2020.5, 1000, 0))};
  const cw::Results results = simulate(options, {}, {fork_of(cw::at_rate<a, b>(1.0))}, 2_years);
  // No one's cost is outside 0 to 500, so its standard deviation is under 250.
  CHECK(std::abs(results.total(costs) / people - 1000 * (1 - std::exp(-0.5))) < 4 * 250 / std::sqrt(people));
}

TEST_CASE("Values that change at any date match hand arithmetic") {
  // In b from 0.25 until death at 1.75. The date 2020.5625 lies halfway between two minutes.
  const cw::Cause cause =
      fork_with(plain_b()
                    .cost(changing(2020.5625, 100, 30))
                    .utility(changing(2021.5, 0.5, 0.25))
                    .death_cost(changing(2021.75, 1, 7))
                    .disability(changing(2020.75, 0.1, 0.2)),
                cw::after<a, b>(0.25_years).qaly_loss(changing(2020.3, 0.125, 9)), cw::after<b, cw::death>(1.5_years));
  cw::Options options = aged(40.4, 1);
  options.age_groups = {0, 41};
  options.values = {cw::baseline_utility(changing(2020.125, 1, 0.8)), cw::utility(Illness::ill, 0.5)};
  options.discount = {0.3, 0.1};
  const cw::Results results = simulate(options, {}, {cause, illness(0.0, 0.0, 1.0, 0.0)}, 1.8_years);
  for (const auto& [of_costs, of_health] : {cw::Discount{0, 0}, *options.discount}) {
    const cw::Results table = of_costs == 0 ? results : results.discounted();
    const double late = 30 * annuity(of_costs, 0.6, 1.75) + 7 * std::pow(1 + of_costs, -1.75);
    CHECK_THAT(table.total(costs, {.ages{41, 125}}), near(late, 1e-7));
    CHECK_THAT(table.total(costs, {.ages{0, 41}}),
               near(100 * annuity(of_costs, 0.25, 0.5625) + 30 * annuity(of_costs, 0.5625, 0.6), 1e-5));
    const double lived = annuity(of_health, 0, 0.125) + 0.8 * annuity(of_health, 0.125, 0.25) +
                         0.4 * annuity(of_health, 0.25, 1.5) + 0.2 * annuity(of_health, 1.5, 1.75);
    CHECK_THAT(table.total(qalys), near(lived / 2 - 0.125 * std::pow(1 + of_health, -0.25), 1e-7));
    CHECK_THAT(table.total(ylds),
               near(0.1 * annuity(of_health, 0.25, 0.75) + 0.2 * annuity(of_health, 0.75, 1.75), 1e-7));
  }
}

TEST_CASE("Rates and values that change every week are exact for any steps, threads and shards") {
  std::vector<cw::Bin> bins;
  bins.reserve(120);
  for (int week = 0; week < 120; ++week)
    bins.push_back({.years{2020 + week / 52.0, 2020 + (week + 1) / 52.0}, .value = week % 2 == 0 ? 0.9 : 0.1});
  const cw::Rate weekly = cw::Table("made up", bins);
  const std::vector causes{fork_of(cw::at_rate<a, b>(weekly).cost(weekly)), illness(0.2, 0.1, 0.3, 0.0)};
  cw::Options options = aged(40, 70'000);
  options.values = {cw::cost(b, weekly), cw::utility(b, weekly), cw::utility(Illness::ill, weekly)};
  options.discount = {0.05, 0.02};
  const auto run = [&](cw::Duration step) {
    cw::Simulation simulation(options, {}, causes);
    for (int count = 0; count < std::lround(1.25_years / step); ++count) simulation.step(step);
    return simulation.results();
  };
  const cw::Results whole = run(1.25_years);
  options.threads = 2;
  const cw::Results stepped = run(cw::years(1 / 52.0));
  options.shard = {0, 2};
  const cw::Results first = run(0.25_years);
  options.shard = {1, 2};
  for (const cw::Results& other : {stepped, cw::merge({first, run(1.25_years)})}) {
    for (const cw::Measure measure : {costs, qalys}) {
      CHECK(other.total(measure) == whole.total(measure));
      CHECK(other.discounted().total(measure) == whole.discounted().total(measure));
    }
  }
  options = aged(40);
  CHECK_THAT(simulate(options, {}, {causes[0]}, cw::years(3 / 52.0)).total(transitions),
             binomial(people, -std::expm1(-1.9 / 52)));
}

TEST_CASE("Discounted person-time matches a sum over lives in every age group") {
  const cw::Options options{
      .simulants = 300, .age_groups = {0, 41.25, 45, 48.1}, .record_events = true, .discount = cw::Discount{0.2, 0.2}};
  cw::Simulation simulation(options, cohort(0.1), {});
  const Eigen::ArrayXd starts = simulation.ages();
  const cw::Results present = run_to(simulation, 6.4_years).discounted();
  const Eigen::ArrayXd ends = simulation.ages();
  for (const cw::Interval ages : {cw::Interval{0, 41.25}, {41.25, 45}, {45, 48.1}, {48.1, 125}}) {
    double sum = 0;
    for (Eigen::Index row = 0; row < starts.size(); ++row) {
      const auto time_at = [&](double age) { return std::clamp(age, starts[row], ends[row]) - starts[row]; };
      sum += annuity(0.2, time_at(ages.start), time_at(ages.end));
    }
    CHECK_THAT(present.total(person_time, {.ages = ages}), near(sum, 1e-7));
  }
}

TEST_CASE("Discounting leaves no trace past an age at which everyone moves") {
  const cw::Cause cause = fork_of(cw::scheduled<a, b>(cw::at_ages({50})));
  const cw::Options options{.simulants = 100,
                            .age_groups = {0, 50, 55},
                            .exit_age = 55,
                            .values = {cw::cost(a, 1e6), cw::baseline_utility(1)},
                            .discount = cw::Discount{0.05, 0.03}};
  const cw::Results results = simulate(options, cohort(), {cause}, 12_years);
  CHECK(results.discounted().total(costs, {.ages{50, 125}}) == 0);
  CHECK(results.discounted().rows().size() == results.rows().size());
}

TEST_CASE("Costs that cancel undiscounted need not when discounted") {
  cw::Options options = aged(40, 1);
  options.discount = {0.5, 0};
  const cw::Cause cause = fork_of(cw::after<a, b>(0.25_years).cost(100), cw::after<b, c>(0.5_years).cost(-100));
  const cw::Results results = simulate(options, {}, {cause}, 1_years);
  CHECK(results.total(costs) == 0);
  CHECK_THAT(results.discounted().total(costs), near(100 * (std::pow(1.5, -0.25) - std::pow(1.5, -0.75)), 1e-8));
}

TEST_CASE("Sums that could overflow once shards are merged are refused") {
  cw::Options options = aged(40, 20'000'000'000);
  options.shard = {0, 2'000'000'000};
  options.values = {cw::baseline_utility(1)};
  options.discount = cw::Discount{};
  check_refused([&] { simulate(options, {}, {}, 1_years); }, {"qalys", "too large"});
}

}  // namespace values_test
