#include <support/runs.hpp>

#include <numbers>

namespace stay_test {

using namespace support;
using namespace cw::literals;

constexpr Eigen::Index count = 20'000;

/// How many of those who start a stay together are still in it after `time`.
double still_staying(const cw::Stay& stay, cw::Duration time) {
  cw::Simulation simulation({}, {}, {attacks(0.0, 0.0, 0.0, stay)});
  const cw::Newcomers people = women(count, 40);
  simulation.add(people);
  simulation.move(people.ids, Attack::acute);
  simulation.step(time);
  return real(simulation.count(Attack::acute));
}

TEST_CASE("Drawn stays follow their distributions") {
  CHECK_THAT(still_staying(cw::Stay::uniform(10_days, 50_days), 20_days), binomial(count, 0.75));
  CHECK_THAT(still_staying(cw::Stay::weibull(2, 1_years), 0.5_years), binomial(count, std::exp(-0.25)));
  CHECK_THAT(still_staying(cw::Stay::lognormal(100_days, 1), std::numbers::e * 100_days), binomial(count, 0.158655));
  const cw::Stay squared("squared", [](double share) { return share * share * 100_days; });
  CHECK_THAT(still_staying(squared, 9_days), binomial(count, 0.7));
}

TEST_CASE("Those who start in a drawn stay have what a steady state leaves of it") {
  // For stays uniform on 0 to L, the share with more than t left is (1 - t / L)^2.
  cw::Simulation simulation({.simulants = count}, cohort(),
                            {attacks(0.0, 0.0, 1.0, cw::Stay::uniform(0_days, 100_days))});
  simulation.step(30_days);
  CHECK_THAT(real(simulation.count(Attack::acute)), binomial(count, 0.49));
}

TEST_CASE("Rates and stays split by their proportions") {
  enum class Split : std::uint8_t { well, mild, severe, cured };
  using enum Split;
  const cw::Model model{"split",
                        cw::state<well>("well"),
                        cw::state<mild>("mild"),
                        cw::state<severe>("severe"),
                        cw::state<cured>("cured"),
                        cw::at_rate<well, mild, severe>(100, 0.8, 0.2),
                        cw::after<mild, severe, cured>(10_days, 0.25, 0.75)};
  const cw::Results results = simulate({.simulants = count}, cohort(), {{{"split"}, 0.0, {model}}}, 1_years);
  const auto moves = [&](const char* from, const char* to) {
    return results.total(cw::Measure::transitions, {.state = from, .to_state = to});
  };
  CHECK_THAT(moves("well", "severe"), binomial(count, 0.2));
  CHECK_THAT(moves("mild", "severe"), binomial(count, 0.2));
  CHECK_THAT(moves("mild", "cured"), binomial(count, 0.6));
}

TEST_CASE("Impossible stays are refused") {
  check_refused([] { return cw::Stay(0_days); }, {"at least a minute"});
  check_refused([] { cw::Stay::uniform(5_days, 2_days); }, {"uniform", "-3"});
  check_refused([] { cw::Stay::weibull(0, 2_days); }, {"Weibull", "shape"});
  check_refused([] { cw::Stay::lognormal(2_days, -1); }, {"log-normal", "sigma"});
  check_refused([] { cw::Stay("falls", [](double share) { return cw::days(1 - share); }); }, {"not decreasing"});
  check_refused([] { cw::Stay("none", [](double) { return 0_days; }); }, {"must not all be 0"});
}

}  // namespace stay_test
