// Each standard shape on made-up plain rates, against its closed form.
#include <causeway/causes/shapes.hpp>
#include <causeway/solver/expect.hpp>
#include <support/runs.hpp>

namespace shapes_test {

using namespace support;
using enum cw::Measure;

/// Ten years of one person, who dies only of the cause.
cw::Results ten_years_of(const cw::Cause& cause) {
  return cw::expect({.simulants = 1}, cohort(cause.mortality), {cause}, cw::years(10));
}

/// The integral of exp(-rate * t) over ten years.
double years_before(double rate) { return -std::expm1(-10 * rate) / rate; }

constexpr double close = 1e-3;

TEST_CASE("A lifelong illness has no way out but death") {
  const cw::Cause cause = cw::lifelong_illness(
      {"gout"}, {.susceptible_incidence = 0.1, .prevalence = 0.2, .excess_mortality = 0.3, .weight = 0.5});
  CHECK_THAT(cause.mortality(cw::Sex::male, 50, 2020), near(0.06));
  const cw::Results results = ten_years_of(cause);
  const double ill = 0.2 * years_before(0.3) + 0.8 * 0.1 / 0.2 * (years_before(0.1) - years_before(0.3));
  CHECK_THAT(results.total(deaths, {.cause = "gout"}), near(0.3 * ill, close));
  CHECK_THAT(results.total(ylds), near(0.5 * ill, close));
  CHECK_THAT(results.total(deaths, {.cause = "other_causes"}), within(0, 1e-12));
}

TEST_CASE("An illness with remission settles at its balance") {
  const cw::Results results = ten_years_of(cw::illness_with_remission({"rash"}, {.susceptible_incidence = 0.1}, 0.4));
  CHECK_THAT(results.total(person_time, {.state = "with_condition"}), near(0.2 * (10 - years_before(0.5)), close));
}

TEST_CASE("An illness followed by immunity comes once") {
  const cw::Results results = ten_years_of(
      cw::illness_with_immunity({"pox"}, {.susceptible_incidence = 0.5}, {.recovery = 26, .prevalence = 0.4}));
  CHECK_THAT(results.total(transitions, {.to_state = "with_condition"}), near(0.6 * -std::expm1(-5), close));
  CHECK_THAT(results.total(person_time, {.state = "with_condition"}),
             near(0.6 * 0.5 / 25.5 * (years_before(0.5) - years_before(26)), close));
}

TEST_CASE("An acute stay ends in death or the chronic state") {
  const cw::Cause injury = cw::acute_then_chronic({"injury"}, {.susceptible_incidence = 0.1, .weight = 0.1},
                                                  {.length = cw::years(1), .case_fatality = 0.25, .weight = 0.6});
  CHECK_THAT(injury.mortality(cw::Sex::male, 50, 2020), near(0.025));
  const cw::Results results = ten_years_of(injury);
  CHECK_THAT(results.total(deaths, {.cause = "injury"}), near(0.25 * -std::expm1(-0.9), close));
  CHECK_THAT(results.total(deaths, {.cause = "other_causes"}), within(0, 1e-12));
  CHECK_THAT(results.total(transitions, {.to_state = "chronic"}), near(0.75 * -std::expm1(-0.9), close));
}

TEST_CASE("A cause can bring only deaths or only disability") {
  const cw::Results fatal = ten_years_of(cw::deaths_only({"drowning"}, 0.02));
  CHECK_THAT(fatal.total(deaths, {.cause = "drowning"}), near(-std::expm1(-0.2), close));
  CHECK(fatal.total(ylds) == 0);
  const cw::Results aching =
      ten_years_of(cw::disability_only({"ache"}, {.prevalence = 0.5, .excess_mortality = 9, .weight = 0.1}, 0.2));
  CHECK(aching.total(deaths) == 0);
  CHECK_THAT(aching.total(ylds), near(0.05 * years_before(0.2), close));
}

TEST_CASE("Each shape with cases can have a birth prevalence") {
  const cw::IllnessData data{.birth_prevalence = 0.3};
  for (const cw::Cause& cause :
       {cw::lifelong_illness({"a"}, data), cw::illness_with_remission({"b"}, data, 0),
        cw::illness_with_immunity({"c"}, data, {.recovery = 0}), cw::disability_only({"d"}, data),
        cw::acute_then_chronic({"e"}, data, {cw::days(7)})}) {
    const cw::Results results = cw::expect({.simulants = 100, .birth_rate = 0.1}, cohort(), {cause}, cw::years(1));
    const auto years_in = [&](const char* state) { return results.total(person_time, {.state = state, .ages{0, 40}}); };
    const double ill = years_in(cause.facts.name == "e" ? "chronic" : "with_condition");
    CHECK_THAT(ill / (ill + years_in("susceptible")), near(0.3, close));
  }
}

TEST_CASE("A shape takes an enum of the caller's own") {
  enum class Gout : std::uint8_t { susceptible, with_condition };
  const std::vector causes{cw::lifelong_illness<Gout>({"gout"}, {.susceptible_incidence = 0.1}),
                           cw::lifelong_illness({"other"}, {.susceptible_incidence = 0.1})};
  const cw::Options options{.simulants = 1, .scales = {{cw::transition(Gout::susceptible, Gout::with_condition), 0}}};
  const cw::Results results = cw::expect(options, cohort(), causes, cw::years(1));
  CHECK(results.total(transitions, {.cause = "gout"}) == 0);
  CHECK_THAT(results.total(transitions, {.cause = "other"}), near(-std::expm1(-0.1), close));
}

}  // namespace shapes_test
