// Instant states, schedules, links, scales and values as a user writes them, against hand arithmetic.
#include <causeway/analysis/burden.hpp>
#include <causeway/solver/expect.hpp>
#include <support/runs.hpp>

namespace rows_test {

using namespace support;
using namespace cw::literals;
using enum cw::Measure;

constexpr std::int64_t people = 20'000;

cw::Options aged(double age) { return {.simulants = people, .ages = cw::Interval{age, age}}; }

/// Checks in both engines that each person is counted once with some chance, or not at all.
void check_share(const cw::Options& options, const cw::Model& model, cw::Duration length, cw::Measure measure,
                 const cw::Filter& filter, double chance) {
  const std::vector<cw::Cause> causes{{.facts{model.name}, .models{model}}};
  CHECK_THAT(cw::expect(options, {}, causes, length).total(measure, filter), near(people * chance, 1e-3));
  CHECK_THAT(simulate(options, {}, causes, length, length).total(measure, filter), binomial(people, chance));
}

enum class Lesion : std::uint8_t { undetected, tested, treated };

TEST_CASE("A schedule into an instant state tells attendance from sensitivity") {
  using enum Lesion;
  const cw::Model model{
      "lesion",
      cw::state<undetected>("undetected"),
      cw::state<tested>("tested"),
      cw::state<treated>("treated"),
      cw::scheduled<undetected, tested>(cw::every(5_years, 25, 65), 0.7).same_people("screening").cost(40),
      cw::at_once<tested, treated, undetected>(0.8, 0.2),
  };
  check_share(aged(58), model, 20_years, transitions, {.to_state = "treated"}, 0.7 * (1 - 0.2 * 0.2));
  const cw::Results results = cw::expect(aged(58), {}, {{.facts{"lesion"}, .models{model}}}, 20_years);
  CHECK_THAT(results.total(costs), near(people * 0.7 * 1.2 * 40, 1e-6));
  CHECK(results.total(person_time, {.state = "tested"}) == 0);
}

TEST_CASE("Timetables list their occasions") {
  CHECK(cw::every(5_years, 25, 35).times == std::vector<double>{25, 30, 35});
  CHECK(cw::every(5_years, 25, 34).times == std::vector<double>{25, 30});
  CHECK(cw::every(cw::years(0.1), 0, 0.3).times.size() == 4);
  CHECK(cw::at_ages({12}).name == "at age 12");
  CHECK_FALSE(cw::on_dates({2025.5}).by_age);
}

TEST_CASE("A probability is read at the occasion itself") {
  using enum Illness;
  const auto with = [](const cw::Timetable& when, const cw::Rate& probability) {
    return cw::Model{"m", cw::state<well>("well"), cw::state<ill>("ill"), cw::scheduled<well, ill>(when, probability)};
  };
  const auto by_date = [](cw::Sex, double, double year) { return (year - 2020) / 4; };
  check_share(aged(11), with(cw::at_ages({12}), [](double age) { return age / 125; }), 2_years, transitions, {}, 0.096);
  check_share(aged(11), with(cw::on_dates({2021.5}), by_date), 2_years, transitions, {}, 0.375);
}

TEST_CASE("A vaccination may come before the age of onset") {
  using enum Attack;
  cw::Cause cause = attacks(0.0);
  cause.facts.restrictions = {.sex = cw::Sex::female, .yld_ages{15, 125}};
  cw::Options options = aged(11);
  options.schedules = {cw::scheduled(cw::transition(well, acute), cw::at_ages({12}))};
  for (const cw::Results& results :
       {cw::expect(options, {}, {cause}, 2_years), simulate(options, {}, {cause}, 2_years)}) {
    const double girls = results.total(person_time, {.sex = cw::Sex::female}) / 2;
    CHECK_THAT(results.total(transitions, {.to_state = "post"}), near(girls, 1e-6));
  }
}

TEST_CASE("Those of age 0 start by the birth prevalence") {
  using enum Illness;
  const cw::Model model{"m", cw::state<well>("well"), cw::state<ill>("ill").prevalence(0.5).birth_prevalence(0.1)};
  check_share(aged(0), model, 1_years, person_time, {.state = "ill"}, 0.1);
  check_share(aged(1), model, 1_years, person_time, {.state = "ill"}, 0.5);
}

TEST_CASE("A scale by age and year acts on those ages in those years") {
  using enum Illness;
  cw::Options options = aged(39);
  const cw::Table programme("programme", {{.ages{0, 40}, .value = 1}, {.ages{40, 125}, .value = 0.5}});
  options.scales = {cw::scaled(cw::transition(well, ill), programme)};
  check_share(options, illness(0.2).models[0], 3_years, transitions, {}, -std::expm1(-0.2 * 2));
  options.scales.push_back(cw::scaled(cw::transition(well, ill), by_year({1, 1, 0})));
  check_share(options, illness(0.2).models[0], 3_years, transitions, {}, -std::expm1(-0.2 * 1.5));
}

TEST_CASE("Links from one model share a divisor unless they are not corrected") {
  using enum Attack;
  const cw::Model source{"source", cw::state<well>("well"), cw::state<acute>("acute").prevalence(0.1),
                         cw::state<post>("post").prevalence(0.2)};
  const auto deaths_with = [&](bool corrected) {
    cw::Options options = aged(50);
    options.links = {{acute, cw::background_mortality(), 5}, {post, cw::background_mortality(), 2, corrected}};
    return cw::expect(options, {.mortality = 0.1}, {{.facts{"source"}, .models{source}}}, 1_years).total(deaths);
  };
  const auto by_hand = [](double rate) {
    return people * (1 - 0.7 * std::exp(-rate) - 0.1 * std::exp(-5 * rate) - 0.2 * std::exp(-2 * rate));
  };
  CHECK_THAT(deaths_with(true), near(by_hand(0.1 / 1.6), 1e-6));
  CHECK_THAT(deaths_with(false), near(by_hand(0.1 / 1.4), 1e-6));
}

TEST_CASE("Values on rows add by category, and one from outside replaces its like") {
  using enum Illness;
  const cw::Model model{
      "m",
      cw::state<well>("well").cost(10, "care").cost(1, "drugs").utility(0.8),
      cw::state<ill>("ill").death_cost(500, "care").death_qaly_loss(0.25),
      cw::after<well, ill>(1_years).cost(100, "care").qaly_loss(0.1),
      cw::after<ill, cw::death>(1_years),
  };
  cw::Options options = aged(50);
  options.fresh = true;
  options.values = {cw::cost(well, 3, "drugs"), cw::baseline_utility(0.5)};
  const std::vector<cw::Cause> causes{{.facts{"m"}, .models{model}}};
  for (const cw::Results& results :
       {cw::expect(options, {}, causes, 3_years), simulate(options, {}, causes, 3_years)}) {
    CHECK_THAT(results.total(costs, {.category = "care"}), near(people * 610.0, 1e-4));
    CHECK_THAT(results.total(costs, {.category = "drugs"}), near(people * 3.0, 1e-4));
    CHECK_THAT(results.total(qalys), near(people * (0.4 + 0.5 - 0.1 - 0.25), 1e-4));
  }
}

TEST_CASE("A transition to death names a state's deaths") {
  using enum Illness;
  const cw::Model model{"m", cw::state<well>("well"), cw::state<ill>("ill"), cw::after<well, ill>(1_years),
                        cw::at_once<ill, well, cw::death>(0.75, 0.25)};
  cw::Options options = aged(50);
  options.fresh = true;
  options.values = {cw::cost(cw::transition(ill, cw::death), 500)};
  const cw::Results results = cw::expect(options, {}, {{.facts{"m"}, .models{model}}}, 1.5_years);
  CHECK_THAT(results.total(costs), near(people * 125.0, 1e-4));
}

TEST_CASE("Entries to each state of an incidence are new cases, and moves among them are not") {
  enum class Stage : std::uint8_t { well, latent, mild, severe };
  using enum Stage;
  const cw::Model model{
      "m",
      cw::state<well>("well"),
      cw::state<latent>("latent"),
      cw::state<mild>("mild"),
      cw::state<severe>("severe"),
      cw::at_rate<well, latent>(0.1),
      cw::at_rate<latent, mild, severe>(0.3, 0.6, 0.4),
      cw::at_rate<mild, severe>(2),
      cw::incidence<mild>(0.01).also(severe).through(latent),
  };
  const cw::Results results = cw::expect(aged(50), {}, {{.facts{"m"}, .models{model}}}, 5_years);
  const double share = 1 - (0.3 * std::exp(-0.5) - 0.1 * std::exp(-1.5)) / 0.2;
  CHECK_THAT(cw::burden(results, "m").cases, near(people * share, 1e-4));
}

}  // namespace rows_test
