// Events far off are not timed until the run nears them, 21 years after anyone enters.
#include <support/runs.hpp>

namespace look_ahead_test {

using namespace support;
using namespace cw::literals;
using enum cw::Measure;

cw::Target onset() { return cw::transition(Illness::well, Illness::ill); }

TEST_CASE("A raised rate holds before and after the look-ahead") {
  constexpr Eigen::Index count = 100'000;
  cw::Simulation simulation({.simulants = count}, cohort(), {illness(0.002)});
  simulation.set_multiplier(onset(), "x", 5);
  double well = count;
  for (const double years : {20.0, 1.0, 1.0, 28.0}) {
    simulation.step(cw::years(years));
    const double still = real(simulation.count(Illness::well));
    CHECK_THAT(still, binomial(well, std::exp(-0.01 * years)));
    well = still;
  }
}

TEST_CASE("No event depends on when the look-ahead is passed") {
  const cw::Cause slow = illness(by_age({0, 55, 125}, {0.004, 0.02}));
  const cw::Options options{.record_events = true, .links = {{Attack::post, onset(), 7, false}}};
  // Newcomers at 30 years start a second look-ahead, which runs out at 51.
  const auto histories = [&](cw::Duration step, bool newcomers) {
    cw::Simulation simulation(options, {.mortality = 0.005}, {slow, attacks(0.02)});
    simulation.add(women(2000, 40));
    simulation.set_multiplier(onset(), "x", 3);
    Histories all;
    step_to(simulation, 30_years, step, [&] { add_events(simulation, all); });
    if (newcomers) simulation.add(women(1, 40, 2000));
    simulation.set_multiplier(onset(), "x", 6);
    step_to(simulation, 70_years, step, [&] { add_events(simulation, all); });
    all.erase(2000);
    return all;
  };
  const Histories plain = histories(70_years, false);
  CHECK(plain.size() > 1900);
  for (const cw::Duration step : {21_years, 100_days}) CHECK(histories(step, true) == plain);
}

}  // namespace look_ahead_test
