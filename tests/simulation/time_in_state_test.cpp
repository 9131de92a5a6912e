// Rates by time in state, and the times that people start with.
#include "forks.hpp"

namespace time_in_state_test {

using namespace forks;
using namespace cw::literals;
using enum Fork;
using enum cw::Measure;

cw::RateByTime weibull(double shape, double scale) { return cw::since_entry::weibull({shape, cw::years(scale)}); }

TEST_CASE("A rate by time in state matches its survival under any multiplier") {
  for (const double shape : {0.1, 0.5, 3.0}) {
    for (const double factor : {0.4, 1.0, 2.5}) {
      cw::Simulation simulation(aged(40), {}, {fork_of(cw::at_rate<a, b>(weibull(shape, 3)))});
      simulation.set_multiplier(cw::transition(a, b), "x", factor);
      INFO(shape << " times " << factor);
      CHECK_THAT(run_to(simulation, 2_years).total(transitions),
                 binomial(people, -std::expm1(-factor * std::pow(2.0 / 3, shape))));
    }
  }
}

TEST_CASE("Rates by time in state compete with each other and with an ordinary one") {
  const cw::Rate by_both = cw::Rate(by_age({0, 41.5, 125}, {1, 3})) * by_year({1, 0.5});
  const cw::Cause cause =
      fork_with(plain_b().excess_mortality(cw::since_entry::table({{0, 0.6}, {0.5, 0.1}})), cw::after<a, b>(0.5_years),
                cw::at_rate<b, c>(weibull(2, 1) * by_both), cw::at_rate<b, d>(0.2));
  const cw::Results results = simulate(aged(40), {}, {cause}, 2_years);
  // In years since entry, the factor is 1 up to 0.5, then 0.5 up to 1, then 1.5.
  const auto staying = [](double t) {
    const double to_c = t < 0.5 ? t * t : t < 1 ? 0.125 + t * t / 2 : 1.5 * t * t - 0.875;
    return std::exp(-to_c - 0.2 * t - (t < 0.5 ? 0.6 * t : 0.25 + 0.1 * t));
  };
  const double early = integral(staying, 0, 0.5);
  const double late = integral(staying, 0.5, 1.5);
  CHECK_THAT(results.total(deaths), binomial(people, 0.6 * early + 0.1 * late));
  CHECK_THAT(moves(results, "b", "d"), binomial(people, 0.2 * (early + late)));
  CHECK_THAT(results.total(transitions, {.state = "b"}) + results.total(deaths), binomial(people, 1 - staying(1.5)));
}

TEST_CASE("Visits that start in the same minute each meet the whole of a scaled rate") {
  // Each visit to a lasts its full minute with the same chance, so the returns are geometric.
  cw::Options options = aged(40);
  options.scales = {{cw::transition(a, b), 8}};
  const cw::Cause cause =
      fork_of(cw::at_rate<a, b>(weibull(0.2, 1)), cw::at_once<b, a>(), cw::after<a, c>(std::chrono::minutes(1)));
  const double staying = std::exp(-8 * std::pow(1 / (365.25 * 24 * 60), 0.2));
  const double mean = (1 - staying) / staying;
  const double returns = moves(simulate(options, {}, {cause}, 1_days), "b", "a");
  CHECK(std::abs(returns - people * mean) < 4 * std::sqrt(people * mean / staying));
}

TEST_CASE("Each visit to a state has luck of its own above a multiplier of 1") {
  cw::Options options = aged(40, 2000);
  options.scales = {{cw::transition(a, b), 16}};
  const cw::Cause cause = fork_of(cw::at_rate<a, b>(weibull(2, 4)), cw::after<b, a>(1_days));
  double same = 0;
  for (const auto& [id, events] : histories_of(options, {}, {cause}, 10_years, 10_years)) {
    // The stays are Weibull with a scale of one year, and so a median of the root of log 2.
    const cw::Duration median = cw::years(std::sqrt(std::log(2)));
    same += (events.at(0).time < median) == (events.at(2).time - events.at(1).time < median) ? 1 : 0;
  }
  CHECK_THAT(same, binomial(2000, 0.5));
}

TEST_CASE("Those who start in a stay have outlasted its other exits") {
  for (const double rate : {0.5, 40.0}) {
    const cw::Cause cause = fork_with(plain_b().prevalence(1), cw::at_rate<b, d>(rate), cw::after<b, c>(5_years));
    cw::Simulation simulation({.simulants = people}, cohort(), {cause});
    CHECK_THAT(simulation.time_in_state("fork").sum(), sum_of(people, 1 / rate - 5 / std::expm1(5 * rate), 1 / rate));
    // In a steady state, a stay ends at this rate for each person in it, and goes on doing so for five years.
    CHECK_THAT(moves(run_to(simulation, 1_years), "b", "c"), binomial(people, rate / std::expm1(5 * rate)));
  }
}

TEST_CASE("Those who start in a drawn stay leave it as in a steady state") {
  const cw::Cause cause =
      fork_with(plain_b().prevalence(1).excess_mortality(0.4), cw::after<b, c>(cw::Stay::weibull(2, 3_years)));
  const auto staying = [](double t) { return std::exp(-t * t / 9 - 0.4 * t); };
  cw::Simulation simulation({.simulants = people}, cohort(), {cause});
  simulation.step(1_years);
  CHECK_THAT(real(simulation.count(b)), binomial(people, integral(staying, 1, 30) / integral(staying, 0, 30)));
}

TEST_CASE("A starting time under a rate by time in state is no longer than the person's age") {
  cw::Options options = aged(4);
  options.fresh = false;
  cw::Simulation simulation(options, {}, {fork_with(plain_b().prevalence(1).excess_mortality(weibull(2, 5)))});
  CHECK(simulation.time_in_state("fork").maxCoeff() <= 4);
  const auto staying = [](double t) { return std::exp(-t * t / 25); };
  simulation.step(2_years);
  CHECK_THAT(real(simulation.living()), binomial(people, integral(staying, 2, 6) / integral(staying, 0, 4)));
}

TEST_CASE("A fresh cohort starts at one age and at the beginning of its stay") {
  cw::Simulation simulation(aged(25.3), {}, {fork_of(cw::after<a, b>(cw::Stay::weibull(3, 10_years)))});
  CHECK(simulation.ages().minCoeff() == simulation.ages().maxCoeff());
  CHECK_THAT(simulation.ages()(0), within(25.3, 1e-6));
  CHECK_THAT(run_to(simulation, 2_years).total(transitions), binomial(people, -std::expm1(-0.008)));
}

TEST_CASE("Newcomers can be given their time in state") {
  const cw::Cause cause = fork_of(cw::after<a, d>(3_years), cw::at_rate<b, d>(weibull(2, 4)),
                                  cw::after<c, d>(cw::Stay::uniform(1_years, 6_years)));
  const std::array<double, 4> staying{0, std::exp(-(3.5 * 3.5 - 4) / 16), 2.5 / 4, 1};
  for (std::size_t state = 0; state < 4; ++state) {
    cw::Simulation simulation({}, {}, {cause});
    cw::Newcomers newcomers = women_in("fork", static_cast<int>(state), people, 30);
    newcomers.time_in_state["fork"] = Eigen::ArrayXd::Constant(people, 2);
    simulation.add(newcomers);
    CHECK((simulation.time_in_state("fork") == 2).all());
    simulation.step(1.5_years);
    CHECK_THAT(real(simulation.count(static_cast<Fork>(state))), binomial(people, staying[state]));
  }
}

TEST_CASE("An impossible time in state is refused") {
  cw::Simulation simulation({}, {}, {fork_of(cw::after<a, d>(3_years))});
  const auto adding = [&](cw::Newcomers newcomers, const Eigen::ArrayXd& times) {
    newcomers.time_in_state["fork"] = times;
    return [&simulation, newcomers] { simulation.add(newcomers); };
  };
  check_refused(adding(women(2, 30), Eigen::Array2d(1, 1)), {"need its states"});
  check_refused(adding(women_in("fork", 0, 3, 30), Eigen::Array2d(1, 1)), {"2 values for 3"});
  check_refused(adding(women_in("fork", 0, 2, 30), Eigen::Array2d(1, 4)), {"fork[1] is 4", "longest stay in a"});
  check_refused(adding(women_in("fork", 1, 2, 30), Eigen::Array2d(31, 4)), {"fork[0] is 31", "their age"});
  check_refused(adding(women_in("fork", 1, 2, 30), Eigen::Array2d(1, std::nan(""))), {"fork[1] is nan"});
  CHECK(simulation.size() == 0);
}

TEST_CASE("A move leaves alone the stay of someone who is already in the state") {
  cw::Simulation simulation(aged(40, 1), {}, {fork_of(cw::after<a, b>(2_years))});
  simulation.step(1.5_years);
  simulation.move(ids({0}), a);
  simulation.step(1_years);
  CHECK(simulation.time_in_state("fork")(0) == 0.5);
}

TEST_CASE("Newborns take the birth prevalence of their own moment") {
  const cw::Table share("share", {{.years{2020, 2020.5}, .value = 0}, {.years{2020.5, 2030}, .value = 0.3}});
  cw::Simulation simulation({.birth_rate = by_age({0, 20, 125}, {0, 1})}, {},
                            {fork_with(plain_b().prevalence(1).birth_prevalence(share))});
  simulation.add(women(people, 30));
  simulation.step(1_years);
  const Eigen::ArrayX<bool> late = simulation.ages() <= 0.5;
  CHECK(simulation.count(b) == people + (late && simulation.in_state(b)).count());
  CHECK_THAT(real(simulation.count(b) - people), binomial(real(late.count()), 0.3));
}

}  // namespace time_in_state_test
