// The false alarms and the power of check_agreement, in seeded trials.
#include <causeway/analysis/testing.hpp>
#include <causeway/solver/expect.hpp>
#include <support/runs.hpp>

namespace sampling_test {

using namespace support;
using namespace cw::literals;

/// How many of some seeded runs of `causes` are found to differ from the expected values of `claimed`.
int alarms(cw::Options options, const cw::Demography& people, const std::vector<cw::Cause>& causes,
           const std::vector<cw::Cause>& claimed, cw::Duration length, std::uint64_t runs) {
  const cw::Results expected = cw::expect(options, people, claimed, length);
  int count = 0;
  for (options.seed = 0; options.seed < runs; ++options.seed) {
    const cw::Agreement agreement = cw::check_agreement(simulate(options, people, causes, length, length), expected);
    if (!agreement && &causes == &claimed) UNSCOPED_INFO(agreement);
    count += agreement ? 0 : 1;
  }
  return count;
}

TEST_CASE("Descendants raise no false alarm, and hide no large error", "[long]") {
  const std::vector causes{illness(0.01, 0.02, 0.1, 0.2)};
  cw::Options options{.simulants = 200, .age_groups = {0, 40}, .birth_rate = 0.04};
  CHECK(alarms(options, cohort(), causes, causes, 100_years, 40) == 0);

  options.birth_rate = cw::Table("fertility", {{cw::Sex::female, {0, 20}, {}, 0},
                                               {cw::Sex::female, {20, 35}, {}, 0.3},
                                               {cw::Sex::female, {35, 125}, {}, 0},
                                               {cw::Sex::male, {0, 125}, {}, 0}});
  CHECK(alarms(options, cohort(0.01, {30, 80}), causes, causes, 100_years, 40) == 0);

  options = {.simulants = 5000, .age_groups = {0, 40}, .birth_rate = 0.04};
  CHECK(alarms(options, cohort(), {illness(0.014, 0.02, 0.1, 0.2)}, causes, 30_years, 3) == 3);
}

TEST_CASE("A wrong weight in a short state is seen", "[long]") {
  // About 4,800 visits of 28 days, or of that on average.
  for (const cw::Stay& stay : {cw::Stay(28_days), cw::Stay::weibull(1, 28_days)}) {
    const auto brief = [&](double weight) {
      cw::Cause cause = attacks(0.012, 0.0, 0.0, stay);
      cause.models[0].states[1].disability_weight = weight;
      cause.models[0].states[2].disability_weight.reset();
      return std::vector{cause};
    };
    const cw::Options options{.simulants = 20'000, .age_groups = {0}};
    const std::vector truth = brief(0.5);
    CHECK(alarms(options, cohort(), truth, truth, 20_years, 10) == 0);
    for (const double weight : {0.25, 0.4, 0.62, 0.75})
      CHECK(alarms(options, cohort(), truth, brief(weight), 20_years, 3) == 3);
  }
}

TEST_CASE("Rare long stays and a frail few raise no false alarm", "[long]") {
  const std::vector tailed{attacks(0.01, 0.0, 0.0, cw::Stay::lognormal(2_days, 2.5))};
  CHECK(alarms({.simulants = 1000}, cohort(), tailed, tailed, 10_years, 40) == 0);

  const std::vector linked{attacks(0.05), illness(0.0, 0.0, 0.005)};
  const cw::Link link{Illness::ill, cw::transition(Attack::post, Attack::acute), 300};
  CHECK(alarms({.simulants = 2000, .links = {link}}, cohort(), linked, linked, 10_years, 20) == 0);
}

TEST_CASE("A few young deaths in a wide age group raise no false alarm", "[long]") {
  // Nearly all deaths in the one group lose 6 years, but one in a hundred loses 80.
  const cw::Demography people{0.01, by_age({5, 10, 95, 100}, {10, 0, 1000}, "population")};
  const std::vector causes{illness(0.0)};
  CHECK(alarms({.simulants = 20, .age_groups = {0}}, people, causes, causes, 4_years, 400) == 0);
}

enum class Screening : std::uint8_t { waiting, tested, treated };

std::vector<cw::Cause> screening(double test_cost, double utility) {
  using enum Screening;
  const cw::Model model{
      "screening",
      cw::state<waiting>("waiting"),
      cw::state<tested>("tested"),
      cw::state<treated>("treated").utility(utility).cost(-100, "saved").excess_mortality(0.01).death_cost(5000),
      cw::scheduled<waiting, tested>(cw::every(2_years, 25, 65)).cost(test_cost, "tests"),
      cw::at_once<tested, waiting, treated, cw::death>(0.899, 0.1, 0.001).qaly_loss(0.01),
      cw::after<treated, waiting>(3_years).cost(by_age({0, 30, 125}, {50, 100}) - cw::Rate(75)),
  };
  return {{{"screening"}, 0.0, {model}}};
}

TEST_CASE("Costs, QALYs and their discounted twins are checked, where some counts are certain", "[long]") {
  cw::Options options{
      .simulants = 20'000, .ages = cw::Interval{25, 25}, .fresh = true, .discount = cw::Discount{0.03, 0.03}};
  const std::vector truth = screening(30, 0.5);
  CHECK(alarms(options, {}, truth, truth, 10_years, 20) == 0);
  CHECK(alarms(options, {}, screening(33, 0.5), truth, 10_years, 2) == 2);
  CHECK(alarms(options, {}, screening(30, 0.9), truth, 10_years, 2) == 2);

  const cw::Results run = simulate(options, {}, truth, 10_years);
  options.discount = {0.05, 0.03};
  const cw::Agreement agreement = cw::check_agreement(run, cw::expect(options, {}, truth, 10_years));
  check_mentions(agreement.explanation, {"discounted costs of screening waiting to tested [tests]"});
  check_refused([&] { cw::check_agreement(run, run); }, {"straight from expect"});
  options.discount.reset();
  check_refused([&] { cw::check_agreement(run, cw::expect(options, {}, truth, 10_years)); }, {"with a discount"});
}

}  // namespace sampling_test
