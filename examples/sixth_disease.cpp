// A disease of your own. Its rates are made up.
#include <causeway/causeway.hpp>

namespace cw = causeway;
using namespace cw::literals;

enum class Gout : std::uint8_t { never, flare, between_flares };

cw::Cause gout() {
  using enum Gout;
  const cw::Model model{
      "gout",
      cw::state<never>("never"),
      cw::state<flare>("flare").disability(0.3),
      cw::state<between_flares>("between_flares").prevalence(0.01),
      cw::at_rate<never, flare>(cw::gompertz(1e-4, 0.05)),
      cw::after<flare, between_flares>(cw::Stay::lognormal(7_days, 0.5)),
      cw::at_rate<between_flares, flare>(1.5),
  };
  return {.facts = {.name = "gout"}, .models = {model}};
}

int main() {
  const cw::Inputs data = cw::example_inputs();
  cw::Simulation sim({.simulants = 100'000}, cw::demography(data), {gout(), cw::chronic_kidney_disease(data)});
  sim.step(10_years);
  const cw::Results results = sim.results();
  fmt::print("{} flares and {:.0f} YLDs\n", results.total(cw::Measure::transitions, {.to_state = "flare"}),
             results.total(cw::Measure::ylds, {.cause = "gout"}));
}
