#include <causeway/analysis/testing.hpp>
#include <causeway/solver/expect.hpp>
#include <support/runs.hpp>

namespace multipliers_test {

using namespace support;
using namespace cw::literals;
using enum cw::Measure;

constexpr Eigen::Index count = 40'000;

cw::Target onset() { return cw::transition(Illness::well, Illness::ill); }

TEST_CASE("A multiplier for all matches the solver on a scaled rate", "[long]") {
  const cw::Table rate = by_age({0, 45, 125}, {0.2, 0.6});
  const cw::Options options{.simulants = 100'000, .age_groups = {0, 45, 50}};
  for (const double factor : {0.8, 2.7}) {
    cw::Simulation simulation(options, cohort(0.02), {attacks(rate, 3.0)});
    const Eigen::ArrayXd each = Eigen::ArrayXd::Constant(simulation.size(), factor);
    simulation.set_multiplier(cw::transition(Attack::well, Attack::acute), "x", each);
    simulation.set_multiplier(cw::transition(Attack::post, Attack::acute), "x", factor);
    simulation.set_multiplier(cw::excess_mortality(Attack::acute), "x", factor);
    const cw::Results results = run_to(simulation, 4_years);
    const cw::Cause scaled = attacks(cw::Rate(rate) * factor, 3 * factor);
    const cw::Agreement agreement = cw::check_agreement(results, cw::expect(options, cohort(0.02), {scaled}, 4_years));
    INFO(agreement);
    CHECK(agreement.agrees);
    CHECK(!cw::check_agreement(results, cw::expect(options, cohort(0.02), {attacks(rate, 3.0)}, 4_years)).agrees);
  }
}

TEST_CASE("Multipliers of different names multiply and one of the same name replaces") {
  cw::Simulation simulation({.simulants = count, .scales = {{onset(), 2}}}, cohort(), {illness(0.1)});
  simulation.set_multiplier(onset(), "a", 100);
  simulation.set_multiplier(onset(), "a", 0.5);
  simulation.set_multiplier(onset(), "b", Eigen::ArrayXd::Constant(count, 3));
  CHECK_THAT(run_to(simulation, 2_years).total(transitions), binomial(count, -std::expm1(-0.6)));
}

TEST_CASE("A multiplier that changes at every step is followed exactly") {
  cw::Simulation simulation({.simulants = count}, cohort(), {illness(0.1)});
  for (const double value : {0.0, 6.0, 0.5, 1.0, 3.0, 0.0, 9.0, 0.5}) {
    Eigen::ArrayXd values = Eigen::ArrayXd::Ones(count);
    values.head(count / 2) = value;
    simulation.set_multiplier(onset(), "x", values);
    simulation.step(0.5_years);
  }
  const Eigen::ArrayXi states = simulation.states("illness");
  CHECK_THAT(states.head(count / 2).sum(), binomial(count / 2.0, -std::expm1(-1)));
  CHECK_THAT(states.tail(count / 2).sum(), binomial(count / 2.0, -std::expm1(-0.4)));
}

TEST_CASE("Multipliers for a few leave the rest as they were") {
  cw::Simulation plain({.simulants = 1000, .record_events = true}, cohort(), {illness(0.1)});
  cw::Simulation changed = plain;
  changed.set_multiplier(onset(), "x", ids({5, 9}), Eigen::Array2d(1e8, 0));
  Histories before = histories_to(plain, 200_years, 10_years);
  Histories after = histories_to(changed, 200_years, 10_years);
  CHECK(after.at(5).at(0).time < 1_days);
  CHECK(!after.contains(9));
  CHECK(before.erase(5) + before.erase(9) + after.erase(5) == 3);
  CHECK((before == after));
}

TEST_CASE("Newcomers get a common multiplier but not one set row by row") {
  cw::Simulation simulation({}, {}, {illness(0.1)});
  simulation.add(women(1, 30));
  simulation.set_multiplier(onset(), "common", 5);
  simulation.set_multiplier(onset(), "each", Eigen::ArrayXd::Zero(1));
  simulation.step(1_years);
  simulation.add(women(count, 30, 1));
  CHECK_THAT(run_to(simulation, 2_years).total(transitions), binomial(count, -std::expm1(-0.5)));
}

template <class Array, class Last>
constexpr bool sets_multiplier = requires(cw::Simulation& run, Array array, Last last) {
  run.set_multiplier(onset(), "x", array, last);
};
static_assert(sets_multiplier<cw::Ids, double> && sets_multiplier<Eigen::ArrayXd, cw::ForNewcomers>);
static_assert(!sets_multiplier<Eigen::ArrayXd, double> && !sets_multiplier<cw::Ids, cw::ForNewcomers>);

TEST_CASE("A multiplier set row by row can give newborns a value") {
  cw::Simulation simulation({.birth_rate = by_age({0, 20, 125}, {0, 1})}, {}, {illness(1.0)});
  simulation.add(women(1000, 30));
  simulation.set_multiplier(onset(), "each", Eigen::ArrayXd::Zero(1000), cw::ForNewcomers{1e8});
  simulation.step(1_years);
  CHECK(simulation.size() > 1500);
  CHECK(simulation.count(Illness::well) == 1000);
  check_refused(
      [&] {
        simulation.set_multiplier(onset(), "each", Eigen::ArrayXd::Zero(simulation.size()), cw::ForNewcomers{-1});
      },
      {"illness:well:ill is -1"});
}

TEST_CASE("A higher multiplier never puts a first event off") {
  const auto with = [](double value) {
    return histories_of({.simulants = 2000, .scales = {{onset(), value}}}, cohort(), {illness(0.1)}, 10_years);
  };
  Histories lower = with(0.5);
  for (const double value : {1.0, 1.5, 5.0}) {
    const Histories higher = with(value);
    CHECK(higher.size() > lower.size());
    CHECK(std::all_of(lower.begin(), lower.end(), [&](const auto& entry) {
      return higher.contains(entry.first) && higher.at(entry.first)[0].time <= entry.second[0].time;
    }));
    lower = higher;
  }
}

}  // namespace multipliers_test
