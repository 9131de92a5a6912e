// Calibration, against rates worked out by hand.
#include <causeway/analysis/calibrate.hpp>
#include <causeway/analysis/validate.hpp>
#include <causeway/causes/cervical_cancer.hpp>
#include <causeway/causes/larynx_cancer.hpp>
#include <causeway/solver/expect.hpp>
#include <support/runs.hpp>

#include <stdexcept>

namespace calibrate_test {

using namespace support;
using namespace cw::literals;
using enum cw::Quantity;

const cw::Options& options() {
  static const cw::Options shared{.simulants = 10'000'000, .age_groups = {0}};
  return shared;
}

TEST_CASE("Calibration holds incidence and deaths and leaves prevalence free") {
  const std::vector causes{cw::larynx_cancer(cw::LarynxCancerData<double>{0.03, 0.1, 0.01})};
  const auto validation_of = [&](const std::vector<cw::Cause>& run) {
    return cw::validate(cw::expect(options(), cohort(0.02), run, 10_years), cohort(0.02), causes, 0.005);
  };
  CHECK(!validation_of(causes).passed("larynx_cancer", incidence));
  CHECK(!validation_of(causes).passed("larynx_cancer", cause_mortality));

  const cw::Calibration calibration = cw::calibrate(options(), cohort(0.02), causes, 10_years);
  const cw::Validation after = validation_of(calibration.causes);
  CHECK(calibration.unmet.empty());
  CHECK(after.passed("larynx_cancer", incidence));
  CHECK(after.passed("larynx_cancer", cause_mortality));
  CHECK(!after.passed("larynx_cancer", prevalence));

  // With both held, dp/dt = 0.03 - 0.01 + 0.01 p, so p = 2.1 exp(0.01 t) - 2.
  const double share = 2.1 * std::exp(0.095) - 2;
  CHECK_THAT(calibration.factors.at("emr_factor_larynx_cancer")(cw::Sex::male, 55, 2029), near(0.1 / share, 1e-3));
  CHECK_THAT(calibration.factors.at("incidence_factor_larynx_cancer")(cw::Sex::male, 55, 2029),
             near(0.9 / (1 - share), 1e-3));
}

TEST_CASE("Cells that calibration cannot meet are reported") {
  // More deaths than new cases: the cases run out in the third year, and deaths can then be only a tenth of the input.
  const std::vector causes{cw::larynx_cancer(cw::LarynxCancerData<double>{0.001, 0.02, 0.01})};
  const cw::Calibration calibration = cw::calibrate(options(), cohort(0.02), causes, 6_years);
  REQUIRE(!calibration.unmet.empty());
  CHECK(calibration.unmet.front().year == 2022);
  CHECK(calibration.unmet.back().subject.quantity == cause_mortality);
  CHECK_THAT(calibration.unmet.back().ratio, near(0.1, 0.01));
  CHECK(count_notes(calibration.causes[0].notes, "cannot meet") == 1);
}

TEST_CASE("Calibration raises the supply of an earlier stage that would run dry") {
  // Half of the benign cases become invasive each year, and only a tenth are replaced.
  const std::vector causes{cw::cervical_cancer(cw::CervicalCancerData<double>{
      .incidence = 0.001, .prevalence = 0.002, .mortality = 0.0001, .benign_ratio = 1, .benign_duration = 10})};
  const cw::Calibration calibration = cw::calibrate(options(), cohort(0.02), causes, 8_years);
  const cw::Results results = cw::expect(options(), cohort(0.02), calibration.causes, 8_years);
  const cw::Filter last{.sex = cw::Sex::female, .year = 2027};
  const double cases = results.total(cw::Measure::transitions, {.to_state = "invasive", .year = 2027});
  CHECK_THAT(cases / results.total(cw::Measure::person_time, last), near(0.001, 0.01));
  // The benign stage is steady when its supply, 0.0002 times the factor, equals the incidence.
  CHECK_THAT(calibration.factors.at("supply_factor_cervical_cancer_benign")(cw::Sex::female, 50, 2027), near(5, 0.05));
}

enum class Course : std::uint8_t { well, early, ill, other };

template <class... Rows>
std::vector<cw::Cause> course(const cw::Rate& mortality, const Rows&... rows) {
  return {{{"course"}, mortality, {cw::Model{"course", cw::state<Course::well>("well"), rows...}}}};
}

/// The rate of an arrow for women of 50 in 2027.
double rate_of(const cw::Calibration& calibration, Course from, Course to) {
  for (const cw::Transition& arrow : calibration.causes[0].models[0].transitions) {
    if (static_cast<Course>(arrow.from) == from && static_cast<Course>(arrow.to) == to)
      return arrow.rate.value()(cw::Sex::female, 50, 2027);
  }
  throw std::logic_error("no such arrow");
}

bool holds(const cw::Calibration& calibration, cw::Quantity quantity, double tolerance = 0.005) {
  const cw::Results results = cw::expect(options(), cohort(0.02), calibration.causes, 8_years);
  return cw::validate(results, cohort(0.02), calibration.causes, tolerance).passed("course", quantity);
}

TEST_CASE("Calibration does not turn up protection") {
  using enum Course;
  const auto calibrated = [](const auto&... rows) {
    return cw::calibrate(
        options(), cohort(0.02),
        course(0.0, cw::state<early>("early"), cw::state<ill>("ill"), cw::state<other>("vaccinated"),
               cw::at_rate<well, early>(0.001), cw::at_rate<early, ill>(0.2), cw::at_rate<well, other>(0.02), rows...),
        8_years);
  };
  const auto breakthrough = cw::at_rate<other, ill>(0.0001);
  check_refused([&] { calibrated(breakthrough, cw::incidence<ill>(0.004)); },
                {"early or vaccinated", "through(state)"});
  check_refused([&] { calibrated(cw::incidence<ill>(0.004).through(other)); }, {"cannot come through vaccinated"});

  const cw::Calibration told = calibrated(breakthrough, cw::incidence<ill>(0.004).through(early));
  CHECK(rate_of(told, well, other) == 0.02);
  CHECK(rate_of(told, other, ill) == 0.0001);
  CHECK(rate_of(told, well, early) > 0.003);
  CHECK(holds(told, incidence));

  // Every case passes through `early` here, so there is no doubt, and the vaccine keeps its efficacy.
  const cw::Calibration upstream = calibrated(cw::at_rate<other, early>(0.0001), cw::incidence<ill>(0.004));
  CHECK(rate_of(upstream, well, other) == 0.02);
  CHECK_THAT(rate_of(upstream, other, early), near(rate_of(upstream, well, early) / 10));
  CHECK(holds(upstream, incidence));

  // With a direct way in, the last steps are enough.
  const cw::Calibration direct = calibrated(breakthrough, cw::at_rate<well, ill>(0.001), cw::incidence<ill>(0.004));
  CHECK(rate_of(direct, well, other) == 0.02);
  CHECK(rate_of(direct, well, early) == 0.001);
  CHECK(holds(direct, incidence));
}

TEST_CASE("Calibration goes through an instant state into several states, and scales the odds of a fatal share") {
  using enum Course;
  // Survivors are to be 0.009 a year and deaths 0.003, so the odds of dying go from 1 in 9 to 1 in 3.
  const cw::Calibration calibration =
      cw::calibrate(options(), cohort(0.02),
                    course(0.003, cw::state<early>("event"), cw::state<ill>("mild"), cw::state<other>("severe"),
                           cw::at_rate<well, early>(0.005), cw::at_once<early, ill, other, cw::death>(0.6, 0.3, 0.1),
                           cw::at_rate<ill, other>(0.1), cw::incidence<ill>(0.009).also(other)),
                    8_years);
  CHECK_THAT(calibration.factors.at("emr_factor_course")(cw::Sex::male, 50, 2024), near(3, 0.005));
  CHECK(rate_of(calibration, ill, other) == 0.1);
  CHECK(holds(calibration, incidence));
  CHECK(holds(calibration, cause_mortality));
}

TEST_CASE("Calibration holds rates that depend on the time in a state", "[long]") {
  using enum Course;
  const auto rising = cw::since_entry::weibull({.shape = 2, .scale = 5_years});
  const cw::Calibration calibration =
      cw::calibrate(options(), cohort(0.02),
                    course(0.002, cw::state<early>("early").prevalence(0.02),
                           cw::state<ill>("ill").prevalence(0.02).excess_mortality(rising),
                           cw::at_rate<well, early>(0.004), cw::at_rate<early, ill>(rising), cw::incidence<ill>(0.005)),
                    8_years);
  CHECK(calibration.unmet.empty());
  CHECK(holds(calibration, incidence));
  CHECK(holds(calibration, cause_mortality));
}

TEST_CASE("Where cases come after a long stay, calibration sets the entries that will give them") {
  using enum Course;
  const cw::Calibration calibration = cw::calibrate(
      options(), cohort(0.02),
      course(0.0, cw::state<early>("early").prevalence(0.0003), cw::state<ill>("ill"), cw::at_rate<well, early>(0.0001),
             cw::after<early, ill>(3_years), cw::incidence<ill>(0.0002)),
      8_years);
  for (const double year : {2020, 2022, 2027})
    CHECK_THAT(calibration.factors.at("incidence_factor_course")(cw::Sex::male, 50, year), near(2, 0.005));
  REQUIRE(!calibration.unmet.empty());
  CHECK(calibration.unmet.back().year == 2022);
}

}  // namespace calibrate_test
