// The guarantees, in a run that has every kind of row at once.
#include <causeway/results/merge.hpp>
#include <causeway/simulation/detail/run_state.hpp>

#include "forks.hpp"

namespace all_features_test {

using namespace forks;
using namespace cw::literals;
using enum Fork;
using enum cw::Measure;

std::vector<cw::Cause> causes() {
  const cw::Cause cancer =
      fork_with(plain_b()
                    .prevalence(0.2)
                    .birth_prevalence(0.1)
                    .disability(0.3)
                    .utility(0.6)
                    .cost(by_year({500, 800}))
                    .excess_mortality(cw::since_entry::weibull({0.7, 12_years}) * by_age({0, 47, 125}, {1, 2})),
                cw::at_rate<a, b>(0.1), cw::at_rate<b, a>(cw::since_entry::lognormal({3_years, 1})),
                cw::scheduled<b, c>(cw::every(2_years, 0, 80), 0.3).cost(30),
                cw::at_once<c, d, cw::death>(0.9, 0.1).qaly_loss(0.1), cw::at_rate<d, a, b>(1e6, 0.5, 0.5));
  return {cancer, attacks(0.3, 2.0, 0.05, cw::Stay::weibull(2, 40_days)), illness(by_year({0.1, 0.2}), 0.05, 0.2, 0.3)};
}

cw::Options options(std::int64_t simulants) {
  return {.simulants = simulants,
          .age_groups = {0, 1, 45, 50.5},
          .birth_rate = 0.03,
          .exit_age = 58,
          .scales = {cw::scaled(cw::transition(d, a), by_year({3, 0.5, 2}))},
          .links = {{b, cw::transition(Attack::well, Attack::acute), 3},
                    {Attack::post, cw::excess_mortality(b), 2.5},
                    {Attack::acute, cw::background_mortality(), 20}},
          .values = {cw::utility(Attack::post, 0.8), cw::cost(cw::background_mortality(), 1000)},
          .discount = cw::Discount{0.05, 0.02}};
}

void check_same(const cw::Results& one, const cw::Results& other) {
  CHECK(one.rows().size() > 100);
  CHECK((one.rows() == other.rows()));
  CHECK((one.discounted().rows() == other.discounted().rows()));
}

TEST_CASE("Every kind of row gives the same events at any step length and in any order of causes") {
  const Histories first = histories_of(options(1000), cohort(0.02), causes(), 25_years);
  for (const double step : {1.7, 400.0, 10'000.0})
    CHECK((histories_of(options(1000), cohort(0.02), causes(), 25_years, cw::days(step)) == first));
  std::vector<cw::Cause> reversed = causes();
  std::reverse(reversed.begin(), reversed.end());
  Histories turned = histories_of(options(1000), cohort(0.02), reversed, 25_years);
  CHECK((turned == first));
}

TEST_CASE("Every kind of row gives the same results to the last bit over shards") {
  std::vector<cw::Results> shards;
  for (int index = 0; index < 3; ++index) {
    cw::Options part = options(2000);
    part.shard = {index, 3};
    shards.push_back(simulate(part, cohort(0.02), causes(), 12.3_years, cw::days(20 + 300 * index)));
  }
  check_same(cw::merge(shards), simulate(options(2000), cohort(0.02), causes(), 12.3_years));
}

TEST_CASE("Any thread count gives the same results") {
#ifdef _OPENMP
  const auto on = [](int threads) {
    // Threads share out spans of 65,536 simulants.
    cw::Options own = options(140'000);
    own.threads = threads;
    cw::Simulation simulation(own, cohort(0.02), causes());
    REQUIRE(cw::detail::state_of_run(simulation).workers.size() == static_cast<std::size_t>(threads));
    return run_to(simulation, 1.3_years, 200_days);
  };
  check_same(on(1), on(3));
#else
  std::puts("SKIPPED: this build has no OpenMP");
#endif
}

TEST_CASE("A model that no link reaches keeps its events whatever the others do") {
  Histories alone = histories_of({.simulants = 1000}, cohort(), {causes().back()}, 7_years);
  int compared = 0;
  for (auto& [id, events] : histories_of(options(1000), cohort(0.02), causes(), 7_years)) {
    if (id < 0) continue;
    const cw::Duration end = events.back().kind == cw::Event::Kind::death ? events.back().time : 7_years;
    const auto beside = [&](const Record& event) { return event.model != "illness" || event.time >= end; };
    std::erase_if(events, beside);
    std::erase_if(alone[id], beside);
    REQUIRE((events == alone[id]));
    compared += static_cast<int>(events.size());
  }
  CHECK(compared > 300);
}

TEST_CASE("Every kind of row conserves person-time and deaths") {
  cw::Simulation simulation(options(2000), cohort(0.02), causes());
  const double aged_before = simulation.ages().sum();
  const cw::Results results = run_to(simulation, 12.3_years);
  CHECK_THAT(results.total(person_time), near(simulation.ages().sum() - aged_before, 1e-10));
  CHECK(results.total(deaths) == real((simulation.causes_of_death() >= 0).count()));
  const Eigen::ArrayXi last = simulation.states("fork");
  CHECK(moves(results, "b", "c") == moves(results, "c", "d") + real((last == 2).count()));
  CHECK(results.total(person_time, {.state = "c"}) == 0);
}

TEST_CASE("Hundreds of causes each keep their own deaths") {
  constexpr int count = 395;
  std::vector<cw::Cause> many;
  many.reserve(count);
  for (int index = 0; index < count; ++index)
    many.push_back(illness(0.0, index % 197 == 0 ? 1.0 : 0.0, 1.0, 0.001, std::to_string(index)));
  cw::Simulation simulation(aged(40, 900), {1.0}, many);
  const cw::Results results = run_to(simulation, 5_years, 5_years);
  for (const int cause : {0, 197, 394, count})
    CHECK_THAT(real((simulation.causes_of_death() == cause).count()), binomial(900, 0.25));
  CHECK_THAT(results.total(ylds), near(results.total(person_time) * (1 - std::pow(0.999, count)), 1e-10));
}

}  // namespace all_features_test
