#include <causeway/analysis/cycles_to_rates.hpp>
#include <support/both_engines.hpp>

namespace cycles_to_rates_test {

using namespace support;
using namespace cw::literals;

/// A made-up chain in half-years.
cw::Model chain(const cw::Rate& onset, const cw::Rate& direct, double dying) {
  return cw::Model::named("chain")
      .add(cw::Cycles{cw::years(0.5), cw::Counting::start})
      .add(cw::state("well"))
      .add(cw::state("ill").cost(100))
      .add(cw::each_cycle("well", "ill", onset))
      .add(cw::each_cycle("well", "death", direct))
      .add(cw::each_cycle("ill", "death", dying));
}

const cw::Options aged_60{.simulants = 1, .ages = cw::Interval{60, 60}};

TEST_CASE("A matrix gives back the rates that made it") {
  // Onset at 0.4 and deaths at 0.1 while well, and deaths at 0.9 while ill.
  const double onset = std::exp(-0.25) - std::exp(-0.45);
  const cw::Model in_cycles = chain(onset, -std::expm1(-0.25) - onset, -std::expm1(-0.45));
  const cw::Model in_rates = cw::cycles_to_rates(in_cycles);
  const auto number = [](const std::optional<cw::Rate>& rate) { return rate.value()(cw::Sex::male, 0, 0); };
  CHECK_THAT(number(in_rates.transitions.at(0).rate), near(0.4, 1e-9));
  CHECK_THAT(number(in_rates.states[0].excess_mortality), near(0.1, 1e-9));
  CHECK_THAT(number(in_rates.states[1].excess_mortality), near(0.9, 1e-9));
  const double years_ill = -std::expm1(-1.5) / 0.5 + std::expm1(-2.7) / 0.9;
  CHECK_THAT(cw::expect(aged_60, {}, {cause_of(in_rates)}, 3_years).total(cw::Measure::costs),
             near(100 * years_ill, 1e-3));
}

TEST_CASE("Rates from a matrix that changes leave as many alive after each cycle") {
  const cw::Model model =
      chain(cw::choose(cw::person::time < 1, 0.3, 0.1), cw::choose(cw::person::age < 62, 0.1, 0.2), 0.2);
  const auto deaths = [](const cw::Model& one) {
    return cw::expect(aged_60, {}, {cause_of(one)}, 3_years).total(cw::Measure::deaths);
  };
  CHECK_THAT(deaths(cw::cycles_to_rates(model, 2020)), near(deaths(model), 1e-3));
  check_refused([&] { cw::cycles_to_rates(model); }, {"start year"});
}

TEST_CASE("A matrix that no rates give is refused") {
  check_refused([] { cw::cycles_to_rates(chain(0.3, 0, 0.2)); }, {"no rates give", "from well to death"});
  check_refused([] { cw::cycles_to_rates(chain(0.3, 0.5, 1)); }, {"no rates give", "sure to be left"});
  check_refused([] { cw::cycles_to_rates(chain(0.7, 0, 0).add(cw::each_cycle("ill", "well", 0.7))); }, {"eigenvalue"});
  check_refused([] { cw::cycles_to_rates(chain(0.7, 0.7, 0)); }, {"out of well"});
  check_refused([] { cw::cycles_to_rates(illness(0.1).models[0]); }, {"not a model in cycles"});
}

}  // namespace cycles_to_rates_test
