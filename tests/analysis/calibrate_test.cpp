#include <causeway/analysis/calibrate.hpp>
#include <causeway/analysis/expect.hpp>
#include <causeway/analysis/validate.hpp>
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

}  // namespace calibrate_test
