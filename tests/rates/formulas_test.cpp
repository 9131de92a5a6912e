// Formulas: their values, how they print, and the edges that they know of.
#include <causeway/rates/formulas.hpp>
#include <support/catch.hpp>

#include <cmath>
#include <random>

namespace rate_formulas_test {

using namespace support;
using namespace cw::person;
using cw::Sex;

const cw::detail::Shape& shape(const cw::Rate& rate) { return cw::detail::formula_of(rate).shape; }

TEST_CASE("A formula has the value of the same arithmetic on numbers") {
  const cw::Rate rate = cw::choose(age < 60, cw::sqrt(age) * cw::exp(-male), cw::pow(cw::log(age), 1.5)) +
                        (cw::max)(year - 2030, 0) / (cw::min)(cw::abs(50 - age) + 1, 7);
  std::mt19937 random(5);
  std::uniform_real_distribution<double> between(1, 100);
  for (int trial = 0; trial < 200; ++trial) {
    const double a = between(random);
    const double y = 2000 + between(random);
    const double expected = (a < 60 ? std::sqrt(a) * std::exp(-(trial % 2)) : std::pow(std::log(a), 1.5)) +
                            std::fmax(y - 2030, 0) / std::fmin(std::fabs(50 - a) + 1, 7);
    CHECK_THAT(rate(trial % 2 == 1 ? Sex::male : Sex::female, a, y), near(expected));
  }
  CHECK((age >= 60)(Sex::male, 60, 0) == 1);
  CHECK((age > 60)(Sex::male, 60, 0) == 0);
}

TEST_CASE("A formula prints with the brackets that it needs") {
  CHECK(cw::pow(1.4, (cw::max)(age - 115, 0) / 10).name() == "1.4 ^ (max(age - 115, 0) / 10)");
  CHECK(cw::pow(cw::pow(age, 2), 3).name() == "(age ^ 2) ^ 3");
  CHECK(cw::pow(-2, male).name() == "(-2) ^ male");
  CHECK(cw::choose(cw::person::time < 0.5, 900, 0).name() == "if(time < 0.5, 900, 0)");
  CHECK((2 * (age <= 40) - (1 - cw::from_input("x"))).name() == "2 * (age <= 40) - (1 - x)");
}

TEST_CASE("A formula knows where it jumps or bends") {
  const cw::Rate window = cw::choose(2 * age - 1 >= 80, 3, 0) * (year < 2020.25);
  CHECK(shape(window).age_edges == std::vector{40.5});
  CHECK(shape(window).year_edges == std::vector{2020.25});
  CHECK_FALSE((shape(window).smooth_in_age || shape(window).smooth_in_year));
  const cw::Rate ramp = (cw::min)((year - 2020) / 4, 1.125);
  CHECK(shape(ramp).year_edges == std::vector{2024.5});
  CHECK(shape(ramp).smooth_in_year);
  CHECK(shape(time_in_state < 1).state_edges == std::vector{1.0});
  CHECK(shape(year - age < 1970).smooth_in_age);
}

TEST_CASE("A choice looks up only what it chooses, and no comparison hides a value that is not a number") {
  const cw::Table adults("adults", {{.ages{18, 125}, .value = 2}});
  CHECK(cw::choose(age < 18, 1, adults)(Sex::male, 3, 2020) == 1);
  const cw::Rate broken = cw::log(age - 50);
  for (const cw::Rate& rate : {broken < 1, (cw::min)(1, broken), (cw::max)(broken, 1), cw::choose(broken, 1, 2)}) {
    CHECK(std::isnan(rate(Sex::male, 3, 2020)));
  }
  check_refused([] { (1 - cw::from_input("x"))(Sex::male, 3, 2020); }, {"from_input(\"x\")", "run_study"});
}

}  // namespace rate_formulas_test
