#include <causeway/rates/functions.hpp>
#include <support/models.hpp>

namespace rate_test {

using namespace support;
using enum cw::Sex;

TEST_CASE("Arithmetic on rates works cell by cell and prints its formula") {
  const cw::Table incidence = by_age({0, 50, 125}, {0.01, 0.04}, "incidence");
  const cw::Table prevalence = by_year({0.2, 0.5}, "prevalence");
  const cw::Rate onset = incidence / (1 - cw::Rate(prevalence)) * 2 + 0.1;
  CHECK_THAT(onset(male, 10, 2020), near(0.125));
  CHECK_THAT(onset(male, 60, 2021), near(0.26));
  CHECK(onset.name() == "incidence / (1 - prevalence) * 2 + 0.1");
  CHECK((cw::Rate(1) / (cw::Rate(2) * 3)).name() == "1 / (2 * 3)");
}

TEST_CASE("Zero over zero is zero") {
  CHECK((cw::Rate(0) / 0)(male, 1, 2020) == 0);
  CHECK(cw::per_case(0.1, 0)(male, 1, 2020) == 0);
  CHECK(cw::per_case(0.1, 0.5)(male, 1, 2020) == 0.2);
}

TEST_CASE("Any callable of age or of sex age and year is a rate") {
  CHECK(cw::Rate([](double age) { return age / 10; })(male, 30, 2020) == 3);
  CHECK(cw::Rate([](cw::Sex sex, double age, double year) { return sex == male ? age : year; })(female, 3, 7) == 7);
}

TEST_CASE("Gompertz grows exponentially with age") {
  CHECK_THAT(cw::gompertz(1e-4, std::log(2) / 8)(male, 24, 2020), near(8e-4));
}

TEST_CASE("Interpolation is linear between points and flat outside them") {
  const cw::Rate line = cw::interpolated({{10, 1}, {20, 3}, {40, 2}});
  CHECK(line(male, 0, 2020) == 1);
  CHECK(line(male, 15, 2020) == 2);
  CHECK(line(male, 30, 2020) == 2.5);
  CHECK(line(male, 99, 2020) == 2);
  using Points = std::vector<std::pair<double, double>>;
  check_refused([] { cw::interpolated(Points{}); }, {"at least one"});
  check_refused([] { cw::interpolated(Points{{20, 1}, {10, 1}}); }, {"ascending", "{10, 1}"});
}

TEST_CASE("A table is interpolated between the middles of its bins") {
  const cw::Rate plane = cw::interpolated(cw::Table("t", {{{}, {0, 10}, {2020, 2021}, 1},
                                                          {{}, {10, 20}, {2020, 2021}, 3},
                                                          {{}, {0, 10}, {2021, 2022}, 5},
                                                          {{}, {10, 20}, {2021, 2022}, 7}}));
  CHECK(plane(male, 5, 2020.5) == 1);
  CHECK(plane(male, 10, 2020.5) == 2);
  CHECK(plane(male, 10, 2021) == 4);
  CHECK(plane(male, 50, 2030) == 7);
}

TEST_CASE("An open-ended old age group is interpolated to where its people are") {
  const cw::Rate line = cw::interpolated(by_age({75, 80, 125}, {1, 3}));
  CHECK(line(male, 80, 2020) == 2);
  CHECK(line(male, 82.5, 2020) == 3);
}

}  // namespace rate_test
