// Instant states and scheduled transitions.
#include "forks.hpp"

namespace schedules_test {

using namespace forks;
using namespace cw::literals;
using enum Fork;
using enum cw::Measure;

TEST_CASE("An instant state is left at once by its shares") {
  cw::Demography demography;
  demography.life_expectancy = 10;
  const cw::Cause tree = fork_of(cw::at_once<a, b, d>(0.6, 0.4), cw::at_once<b, c, cw::death>(0.75, 0.25));
  const cw::Results results = simulate(aged(40), demography, {tree}, 1_years);
  CHECK(results.total(person_time, {.state = "a"}) + results.total(person_time, {.state = "b"}) == 0);
  CHECK_THAT(moves(results, "b", "c"), binomial(people, 0.45));
  CHECK_THAT(results.total(deaths, {.cause = "fork", .state = "b"}), binomial(people, 0.15));
  CHECK(results.total(ylls) == 10 * results.total(deaths));
  CHECK(results.total(person_time) == people - results.total(deaths));
}

TEST_CASE("A stay can end in death") {
  const cw::Results results = simulate(aged(40, 10), {}, {fork_of(cw::after<a, cw::death>(0.5_years))}, 1_years);
  CHECK(results.total(deaths) == 10);
  CHECK(results.total(person_time) == 5);
}

TEST_CASE("Occasions come at their exact ages and dates from the start on") {
  const cw::Cause cause =
      fork_of(cw::scheduled<a, b>(cw::at_ages({30, 40})), cw::scheduled<b, c>(cw::every(0.25_years, 40, 50)),
              cw::scheduled<c, d>(cw::on_dates({2019, 2021.5})));
  const std::vector<Record> events = histories_of(aged(40, 1), {}, {cause}, 3_years).at(0);
  REQUIRE(events.size() == 3);
  CHECK(events[0].time == 0_years);
  CHECK(events[1].time == 0.25_years);
  CHECK(events[2].time == 1.5_years);
}

TEST_CASE("An occasion finds those whose stay ends in its minute") {
  const cw::Cause cause =
      fork_of(cw::after<a, b>(1_years), cw::scheduled<b, c>(cw::at_ages({41})), cw::at_once<c, d>());
  const std::vector<Record> events = histories_of(aged(40, 1), {}, {cause}, 2_years).at(0);
  REQUIRE(events.size() == 3);
  CHECK(events[2].to == "d");
  CHECK(events[2].time == 1_years);
}

TEST_CASE("An occasion comes before the hazard of its minute") {
  // 7% of those in a state die by this rate, or end this stay, in their first minute there.
  const auto steep = cw::since_entry::weibull({.shape = 0.2, .scale = 1_years});
  const cw::Stay brief = cw::Stay::weibull(0.2, 1_years);
  const auto at_start = cw::scheduled<b, c>(cw::on_dates({2020}));
  const auto died = [](const cw::Cause& cause) { return simulate(aged(40), {}, {cause}, 1_years).total(deaths); };
  const auto fatal = plain_b().excess_mortality(steep);
  const auto enter = cw::at_once<a, b>();
  CHECK_THAT(died(fork_with(fatal, enter, at_start, cw::at_once<c, b>())), binomial(people, 1 - std::exp(-1)));
  CHECK_THAT(died(fork_of(cw::after<b, cw::death>(brief), enter, at_start, cw::at_once<c, b>())),
             binomial(people, 1 - std::exp(-1)));
  CHECK(died(fork_with(fatal, enter, at_start)) == 0);
  CHECK(died(fork_with(fatal, cw::after<a, b>(0.5_years), cw::scheduled<b, c>(cw::at_ages({40.5})))) == 0);
  CHECK(died(fork_with(plain_b().excess_mortality(1e9), enter, at_start)) == 0);
}

TEST_CASE("Attendance is drawn afresh or kept by the same people") {
  const auto screening = cw::scheduled<a, b>(cw::every(5_years, 25, 35), 0.7);
  const auto screened = [](const auto& row) {
    return real(static_cast<std::int64_t>(
        histories_of(aged(20, 5000), {}, {fork_of(row, cw::at_once<b, a>())}, 20_years, 20_years).size()));
  };
  CHECK_THAT(screened(screening), binomial(5000, 1 - 0.027));
  CHECK_THAT(screened(screening.same_people("keen")), binomial(5000, 0.7));
}

TEST_CASE("Competing schedules are tried in turn") {
  const cw::Cause cause =
      fork_of(cw::scheduled<a, c>(cw::at_ages({41}), 0.5), cw::scheduled<a, b>(cw::at_ages({41}), 0.2));
  const cw::Results results = simulate(aged(40), {}, {cause}, 2_years);
  CHECK_THAT(moves(results, "a", "b"), binomial(people, 0.2));
  CHECK_THAT(moves(results, "a", "c"), binomial(people, 0.4));
}

TEST_CASE("Those whom a schedule does not move keep all their luck") {
  const cw::Cause cause = fork_of(cw::at_rate<a, b>(0.2), cw::at_rate<b, a>(0.5));
  cw::Options options{.simulants = 2000};
  Histories plain = histories_of(options, cohort(0.02), {cause}, 20_years);
  options.schedules = {cw::scheduled(cw::transition(a, d), cw::every(2_years, 40, 70), 0.1)};
  Histories changed = histories_of(options, cohort(0.02), {cause}, 20_years);
  const auto moved = std::erase_if(changed, [&](const auto& entry) {
    const auto to_d = [](const Record& event) { return event.to == "d"; };
    if (std::none_of(entry.second.begin(), entry.second.end(), to_d)) return false;
    plain.erase(entry.first);
    return true;
  });
  CHECK(moved > 500);
  CHECK(changed.size() > 500);
  CHECK((changed == plain));
}

TEST_CASE("Newborns meet an occasion at birth") {
  cw::Simulation simulation({.simulants = 100, .birth_rate = 0.5}, cohort(),
                            {fork_of(cw::scheduled<a, b>(cw::at_ages({0})))});
  simulation.step(3_years);
  CHECK(simulation.size() > 200);
  CHECK(simulation.count(a) == 100);
}

}  // namespace schedules_test
