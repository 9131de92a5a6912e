#include <causeway/gbd/variables.hpp>
#include <support/inputs.hpp>
#include <support/models.hpp>

namespace variables_test {

using namespace support;

double weight_from(const cw::Inputs& inputs) {
  return value_of(cw::gbd::Variables(inputs, {.name = "stroke", .id = 495}).disability_weight({386, 390}));
}

TEST_CASE("A state's weight is the mean of its sequelae weighted by prevalence") {
  // (0.019 * 3 + 0.588 * 1) / 4, whether the prevalences are of the population or of the state.
  CHECK_THAT(weight_from(constants({{"prevalence_s386", 0.003}, {"prevalence_s390", 0.001}})), near(0.16125));
  CHECK_THAT(weight_from(constants({{"prevalence_s386", 0.75}, {"prevalence_s390", 0.25}})), near(0.16125));
  CHECK_THAT(
      weight_from(constants({{"prevalence_s386", 0.3}, {"prevalence_s390", 0.1}, {"disability_weight_s386", 0.2}})),
      near(0.297));
  CHECK(weight_from(constants({{"prevalence_s386", 0}, {"prevalence_s390", 0}})) == 0);
}

TEST_CASE("A cause's weight stands in for its sequelae and with neither there is none") {
  CHECK(weight_from(constants({{"disability_weight_c495", 0.3}})) == 0.3);
  CHECK(weight_from(constants({{"disability_weight_c495", 0.3}, {"prevalence_s386", 0.1}})) == 0.3);
  CHECK(weight_from(constants({})) == -1);
}

TEST_CASE("All-cause mortality is deaths over population unless it is given as a rate") {
  CHECK(value_of(cw::demography(constants({{"population", 2000}, {"deaths_c294", 30}})).mortality) == 0.015);
  CHECK(
      value_of(cw::demography(constants({{"population", 2000}, {"deaths_c294", 30}, {"csmr_c294", 0.5}})).mortality) ==
      0.5);
  CHECK(value_of(cw::demography(constants({{"population", 0}, {"deaths_c294", 0}})).mortality) == 0);
  check_refused([] { cw::demography(constants({{"population", 0}, {"deaths_c294", 3}})); }, {"3 deaths but no people"});
  check_refused([] { cw::demography({}); }, {"population, deaths_c294"});
}

TEST_CASE("Counts in different age groups are added up before they are divided") {
  cw::Inputs inputs;
  inputs.set(by_age({0, 1, 5, 125}, {100, 400, 9000}, "population"));
  inputs.set(by_age({0, 5, 60, 125}, {10, 40, 50}, "deaths_c294"));
  CHECK(value_of(cw::demography(inputs).mortality, 0.5) == 0.02);
  CHECK(value_of(cw::demography(inputs).mortality, 70) == 0.01);

  inputs.set(by_age({0, 3, 50}, {10, 40}, "deaths_c294"));
  check_refused([&] { cw::demography(inputs); }, {"deaths_c294 / population", "do not line up"});
  inputs.set(
      cw::Table("deaths_c294", {{cw::Sex::male, {0, 125}}, {cw::Sex::female, {0, 5}}, {cw::Sex::female, {5, 125}}}));
  check_refused([&] { cw::demography(inputs); }, {"deaths_c294 holds counts", "male"});
}

TEST_CASE("Deaths in years that the population lacks are warned of") {
  cw::Inputs inputs;
  inputs.set(by_year({10, 20}, "deaths_c294"));
  inputs.set(by_year({1000, 2000}, "population"));
  CHECK(count_notes(cw::demography(inputs).notes, "years that population lacks") == 0);
  inputs.set(by_year({1000}, "population"));
  CHECK(count_notes(cw::demography(inputs).notes, "years that population lacks") == 1);
}

TEST_CASE("A cause carries its inputs' notes and warns of sequelae that are all zero") {
  cw::Inputs inputs = constants({{"prevalence_s386", 0}, {"prevalence_s390", 0}});
  inputs.add_note({cw::Note::Kind::assumption, "A made-up assumption."});
  cw::gbd::Variables variables(inputs, {.name = "stroke", .id = 495});
  variables.disability_weight({386, 390});
  const cw::Cause cause = variables.finish(cw::Cause{});
  CHECK(count_notes(cause.notes, "A made-up assumption.") == 1);
  CHECK(count_notes(cause.notes, "disability weight of 0") == 1);
}

TEST_CASE("A rate that looks to be per 100000 is warned of") {
  const auto warnings = [](double rate) {
    return count_notes(cw::demography(constants({{"population", 100}, {"csmr_c294", rate}})).notes, "per 100,000");
  };
  CHECK(warnings(0.9) == 0);
  CHECK(warnings(900) == 1);
}

}  // namespace variables_test
