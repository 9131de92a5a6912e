// Screening every five years that finds and treats benign cases. All data is made up.
#include <causeway/causeway.hpp>

namespace cw = causeway;
using namespace cw::literals;

int main() {
  const cw::Inputs data = cw::example_inputs();
  cw::Simulation baseline({.simulants = 500'000}, cw::demography(data), {cw::cervical_cancer(data)});
  cw::Simulation screened = baseline;
  const cw::Intervention attendance{.name = "screening", .coverage = 0.7, .ramp = 10_years};

  for (int round = 0; round < 6; ++round) {
    const Eigen::ArrayX<bool> found = screened.in_state(cw::CervicalCancer::benign) && screened.ages() >= 25 &&
                                      screened.ages() < 65 && attendance.covered(screened) &&
                                      cw::propensity(screened, fmt::format("test {}", round)) < 0.8;
    screened.move(cw::ids_where(screened, found), cw::CervicalCancer::susceptible);
    baseline.step(5_years);
    screened.step(5_years);
  }
  const cw::Burden gain = cw::averted(baseline.results(), screened.results(), "cervical_cancer");
  fmt::print("Averted: {} cancers, {} deaths, {:.0f} DALYs\n", gain.cases, gain.deaths, gain.dalys.value());
}
