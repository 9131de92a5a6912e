#include <causeway/analysis/burden.hpp>
#include <causeway/causes/example_inputs.hpp>
#include <causeway/causes/ischemic_stroke.hpp>
#include <causeway/results/merge.hpp>
#include <causeway/solver/expect.hpp>
#include <support/runs.hpp>

namespace burden_test {

using namespace support;
using namespace cw::literals;

TEST_CASE("Burden and what is averted match their closed forms") {
  cw::Demography people = cohort();
  people.life_expectancy = 10;
  const auto run = [&](double emr) {
    return cw::expect({.simulants = 100}, people, {illness(0.0, emr, 1.0, 0.5)}, 1_years);
  };
  const double dead = -100 * std::expm1(-1);
  const cw::Burden before = cw::burden(run(1), "illness");
  CHECK_THAT(before.deaths, near(dead, 1e-3));
  CHECK_THAT(before.dalys.value(), near(10 * dead + dead / 2, 1e-3));
  const cw::Burden gain = cw::averted(run(1), run(0));
  CHECK(gain.cases == 0);
  CHECK_THAT(gain.ylls, near(10 * dead, 1e-3));
  CHECK_THAT(gain.ylds.value(), near(dead / 2 - 50, 1e-3));
  CHECK_THAT(cw::burden(cw::expect({.simulants = 100}, people, {illness(1.0)}, 1_years)).cases, near(dead, 1e-3));
  check_refused([&] { cw::burden(run(1), "ilness"); }, {"no cause \"ilness\""});
  check_refused([&] { cw::averted(run(1), cw::expect({.simulants = 100}, people, {}, 2_years)); },
                {"the baseline has"});
}

TEST_CASE("Paired runs vary at least ten times less than unpaired runs", "[long]") {
  const cw::Inputs inputs = cw::example_inputs();
  const cw::Demography people = cw::demography(inputs);
  const std::vector causes{cw::ischemic_stroke(inputs)};
  const auto run = [&](std::uint64_t seed, double factor) {
    const cw::Scale scale{cw::transition(cw::Stroke::susceptible, cw::Stroke::acute), factor};
    return simulate({.simulants = 20'000, .seed = seed, .scales = {scale}}, people, causes, 10_years, 10_years);
  };
  Eigen::ArrayXd paired(30);
  Eigen::ArrayXd unpaired(30);
  for (Eigen::Index index = 0; index < paired.size(); ++index) {
    const auto seed = static_cast<std::uint64_t>(index);
    const cw::Results baseline = run(seed, 1);
    paired[index] = cw::averted(baseline, run(seed, 0.9)).deaths;
    unpaired[index] = cw::averted(baseline, run(seed + 1000, 0.9)).deaths;
  }
  const auto deviation = [](const Eigen::ArrayXd& values) {
    return std::sqrt((values - values.mean()).square().mean());
  };
  CHECK(paired.mean() > 0);
  CHECK(deviation(unpaired) >= 10 * deviation(paired));
}

TEST_CASE("An estimate has the mean and the central 95 percent of its draws") {
  const cw::Estimate estimate = cw::estimate({40, 0, 10, 30, 20});
  CHECK(estimate.mean == 20);
  CHECK_THAT(estimate.lower, near(1));
  CHECK_THAT(estimate.upper, near(39));
  check_refused([] { cw::estimate({}); }, {"at least one value"});
}

TEST_CASE("Runs of other people or causes cannot be compared") {
  const auto run = [](const cw::Options& options, const std::vector<cw::Cause>& causes) {
    return simulate(options, cohort(0.1), causes, 1_years);
  };
  const cw::Results whole = run({.simulants = 100}, {});
  for (const cw::Results& other : {run({.simulants = 100, .shard{0, 2}}, {}), run({.simulants = 100}, {illness(0.1)}),
                                   run({.simulants = 100, .ages = cw::Interval{40, 45}}, {})}) {
    check_refused([&] { cw::averted(whole, other); }, {"must have the same"});
  }
  for (const cw::Options& other :
       {cw::Options{.simulants = 100, .birth_rate = 0.01}, {.simulants = 100, .exit_age = 70}})
    check_refused([&] { cw::averted(whole, run(other, {})); }, {"birth rate and exit age"});
  const cw::Results both = run({.simulants = 100, .discount = cw::Discount{0.03, 0.03}}, {});
  check_refused([&] { cw::averted(both, both.discounted()); }, {"discounted at the same rates"});
  check_refused([&] { cw::merge({both.discounted()}); }, {"merge the shards first"});
  CHECK(!cw::burden(whole, "other_causes").ylds);
}

TEST_CASE("Runs to which other people were added cannot be compared") {
  const auto run = [](const std::vector<cw::Newcomers>& batches, cw::Duration wait = 1_days, cw::Shard shard = {}) {
    cw::Simulation simulation({.shard = shard}, {0.1}, {});
    simulation.step(wait);
    for (const cw::Newcomers& batch : batches) simulation.add(batch);
    return run_to(simulation, 1_years);
  };
  const cw::Results whole = run({women(100, 30)});
  check_refused([&] { cw::averted(whole, run({women(60, 30)})); }, {"100 simulants were added to the baseline and 60"});
  for (const cw::Results& other : {run({women(100, 31)}), run({women(100, 30, 1)}), run({women(100, 30)}, 2_days)})
    check_refused([&] { cw::averted(whole, other); }, {"must be the same people"});
  CHECK(cw::averted(whole, run({women(40, 30, 60), women(60, 30)})).deaths == 0);
  CHECK(cw::averted(whole, cw::merge({run({women(60, 30)}, 1_days, {0, 2}), run({women(40, 30, 60)}, 1_days, {1, 2})}))
            .deaths == 0);
}

}  // namespace burden_test
