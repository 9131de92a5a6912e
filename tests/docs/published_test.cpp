// The published models, taken from the examples themselves.
#include <causeway/reporting/summary.hpp>
#include <causeway/reporting/write_fit.hpp>
#include <causeway/study/run_study.hpp>
#include <support/catch.hpp>

#include <cmath>

namespace published_test {

using namespace support;

namespace darth {
#include "../../examples/sick_sicker.cpp"  // NOLINT(bugprone-suspicious-include)
}
namespace darthpack {
#include "../../examples/sick_sicker_fit.cpp"  // NOLINT(bugprone-suspicious-include)
}
namespace briggs {
#include "../../examples/hip_replacement.cpp"  // NOLINT(bugprone-suspicious-include)
}
namespace hiv {
#include "../../examples/hiv_in_cycles.cpp"  // NOLINT(bugprone-suspicious-include)
}

cw::Decision decide(const cw::Designer& model, cw::StudyPlan plan, bool expected) {
  plan.expected = expected;
  plan.options.simulants = 20'000;
  plan.one_way = false;
  return cw::run_study({}, model, plan).decision.value();
}

/// Checks the stepper's differences from the baseline against the exact ones, within its own Monte Carlo errors.
void check_stepper(const cw::Decision& stepped, const cw::Decision& exact) {
  for (std::size_t index = 1; index < exact.strategies.size(); ++index) {
    const cw::Increment found = stepped.increment(exact.strategies[index].name, "baseline");
    const cw::Increment wanted = exact.increment(exact.strategies[index].name, "baseline");
    CHECK_THAT(found.cost.mean, within(wanted.cost.mean, 4 * found.cost_error.value()));
    CHECK_THAT(found.effect.mean, within(wanted.effect.mean, 4 * found.effect_error.value()));
    CHECK(found.effect_error.value() < wanted.effect.mean / 5);
  }
}

TEST_CASE("Sick-Sicker has its exact costs and QALYs") {
  // From the matrix exponential of its constant rates.
  const std::vector<cw::Outcome> exact{{147'743, 21.345}, {272'906, 22.057}, {244'673, 22.889}, {355'059, 23.749}};
  const cw::Decision decision = decide(darth::sick_sicker, darth::plan(0), true);
  REQUIRE(decision.strategies.size() == exact.size());
  for (std::size_t index = 0; index < exact.size(); ++index) {
    CHECK_THAT(decision.strategies[index].draws[0].cost, near(exact[index].cost, 5e-4));
    CHECK_THAT(decision.strategies[index].draws[0].effect, near(exact[index].effect, 5e-4));
  }
  const std::vector<cw::Appraisal> rows = decision.ranking();
  CHECK(rows[2].name == "A");
  CHECK(rows[2].status == cw::Appraisal::Status::dominated);
  CHECK(decision.best(100'000) == "B");
  check_stepper(decide(darth::sick_sicker, darth::plan(0), false), decision);
}

TEST_CASE("The Sick-Sicker calibration has darthpack's posterior", "[long]") {
  const cw::Fit fit = darthpack::fitted();
  REQUIRE(fit.converged);
  const std::array<cw::Estimate, 3> published{
      {{0.1077, 0.0965, 0.1197}, {2.726, 1.101, 4.402}, {9.623, 7.343, 11.953}}};
  // From a search of the likelihood on the model's yearly matrix.
  const std::array<double, 3> best{0.1079, 2.33, 9.75};
  for (std::size_t at = 0; at < 3; ++at) {
    const cw::FittedInput& input = fit.parameters[at];
    // Each side has 1000 resampled draws, which are worth at least 500. A percentile is 2.7 times as noisy as a mean.
    const double error = (published[at].upper - published[at].lower) / 3.92 * std::sqrt(2.0 / 500);
    CHECK_THAT(input.posterior.mean, within(published[at].mean, 4 * error));
    CHECK_THAT(input.posterior.lower, within(published[at].lower, 4 * 2.7 * error));
    CHECK_THAT(input.posterior.upper, within(published[at].upper, 4 * 2.7 * error));
    CHECK_THAT(input.best, near(best[at], 0.01));
    CHECK(input.pinned == (input.name != "hr_sick"));
  }
}

TEST_CASE("The HIV model in cycles has its published ICER") {
  const cw::Decision decision = decide(hiv::hiv_therapy, hiv::plan(), true);
  // From 20 products of the matrix.
  const std::vector<cw::Outcome> exact{{44'663.45, 7.991207}, {50'601.65, 8.937389}};
  for (std::size_t index = 0; index < exact.size(); ++index) {
    CHECK_THAT(decision.strategies[index].draws[0].cost, near(exact[index].cost, 1e-6));
    CHECK_THAT(decision.strategies[index].draws[0].effect, near(exact[index].effect, 1e-6));
  }
  const cw::Increment gain = decision.increment("combination", "baseline");
  CHECK_THAT(gain.cost.mean / gain.effect.mean, within(6276, 0.5));
  check_stepper(decide(hiv::hiv_therapy, hiv::plan(), false), decision);
}

/// The hip model by midpoint sums over short steps. After the first recovery everyone has the life table, so it is kept
/// apart as a factor.
cw::Outcome hip_by_hand(double price, double wear_ratio) {
  constexpr std::size_t per_year = 50;
  constexpr double step = 1.0 / per_year;
  constexpr std::size_t steps = 60 * per_year;
  const double operative = -std::log(0.98);
  const auto life_table = [](double t) {
    const auto within_band = [&](double start, double end) { return std::clamp(t, start, end) - start; };
    return std::exp(-0.0067 * within_band(0, 5) - 0.0193 * within_band(5, 15) - 0.0535 * within_band(15, 25) -
                    0.1548 * within_band(25, 60));
  };
  std::vector<double> recovered(steps);
  std::vector<double> unworn(steps);
  for (std::size_t at = 0; at < steps; ++at) {
    const double t = static_cast<double>(at) * step;
    recovered[at] = 2 / (2 + operative) * std::exp(-(2 + operative) * t) * -std::expm1(-(2 + operative) * step) /
                    life_table(t + step / 2);
    unworn[at] =
        std::exp(-wear_ratio * std::exp(-5.490935 - 0.0367022 * 60) * std::pow(t + step / 2, std::exp(0.3740968)));
  }
  cw::Outcome sum{price, 0};
  std::vector<double> revisions(steps);
  std::array<double, 3> before{};
  for (std::size_t at = 0; at < steps; ++at) {
    double intact = 0;
    for (std::size_t entry = 0; entry <= (std::min)(at, 10 * per_year); ++entry)
      intact += recovered[entry] * unworn[at - entry];
    const double healed = at < per_year ? 0 : revisions[at - per_year] * std::exp(-operative);
    const double failed_again = (before[2] + healed / 2) * (1 - std::pow(0.96, step));
    revisions[at] = before[0] + (at <= 10 * per_year ? recovered[at] : 0) - intact + failed_again;
    const std::array<double, 3> after{
        intact,
        before[1] * std::exp(-operative * step) +
            (revisions[at] * std::exp(-operative * step / 2) - healed * std::exp(-operative * step / 2)),
        before[2] + healed - failed_again};
    const double t = (static_cast<double>(at) + 0.5) * step;
    const auto years = [&](std::size_t state) { return (before[state] + after[state]) / 2 * life_table(t) * step; };
    sum.cost += 5294 * years(1) * std::exp(-0.06 * t);
    sum.effect += (0.85 * years(0) + 0.3 * years(1) + 0.75 * years(2)) * std::exp(-0.015 * t);
    before = after;
  }
  return sum;
}

TEST_CASE("The hip replacement model agrees with a direct sum and with its published means", "[long]") {
  const cw::Decision decision = decide(briggs::hip_replacement, briggs::plan(0), true);
  const std::vector<cw::Outcome> direct{hip_by_hand(394, 1),
                                        hip_by_hand(579, std::exp(-1.344474 + 0.3825815 * 0.3825815 / 2))};
  const std::vector<cw::Outcome> published{{512, 15.40}, {612, 15.44}};
  for (std::size_t index = 0; index < 2; ++index) {
    const cw::Outcome found = decision.strategies[index].draws[0];
    CHECK_THAT(found.cost, near(direct[index].cost, 5e-4));
    CHECK_THAT(found.effect, near(direct[index].effect, 5e-4));
    // They are means of 500 draws whose standard deviations are about 50 and 0.55.
    CHECK_THAT(found.cost, within(published[index].cost, 4 * 50 / std::sqrt(500)));
    CHECK_THAT(found.effect, within(published[index].effect, 4 * 0.55 / std::sqrt(500)));
  }
  check_stepper(decide(briggs::hip_replacement, briggs::plan(0), false), decision);
}

}  // namespace published_test
