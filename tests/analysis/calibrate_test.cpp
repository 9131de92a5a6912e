#include <causeway/analysis/calibrate.hpp>
#include <causeway/analysis/expect.hpp>
#include <causeway/analysis/validate.hpp>
#include <causeway/causes/cervical_cancer.hpp>
#include <causeway/causes/larynx_cancer.hpp>
#include <support/runs.hpp>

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
  const std::vector causes{cw::cervical_cancer(
      cw::CervicalCancerData<double>{.incidence = 0.001, .prevalence = 0.002, .mortality = 0.0001, .benign_ratio = 1})};
  const cw::Calibration calibration = cw::calibrate(options(), cohort(0.02), causes, 8_years);
  const cw::Results results = cw::expect(options(), cohort(0.02), calibration.causes, 8_years);
  const cw::Filter last{.sex = cw::Sex::female, .year = 2027};
  const double cases = results.total(cw::Measure::transitions, {.to_state = "invasive", .year = 2027});
  CHECK_THAT(cases / results.total(cw::Measure::person_time, last), near(0.001, 0.01));
  // The benign stage is steady when its supply, 0.0002 times the factor, equals the incidence.
  CHECK_THAT(calibration.factors.at("supply_factor_cervical_cancer_benign")(cw::Sex::female, 50, 2027), near(5, 0.05));
}

}  // namespace calibrate_test
