// One disease as a risk factor for another. All data is made up.
#include <causeway/causeway.hpp>

namespace cw = causeway;
using namespace cw::literals;

int main() {
  const cw::Inputs data = cw::example_inputs();
  cw::Simulation sim({.simulants = 200'000, .ages = cw::Interval{60, 80}, .groups = {"without", "with"}},
                     cw::demography(data), {cw::chronic_kidney_disease(data), cw::ischemic_stroke(data)});
  const auto risk = [&] { return cw::categorical_risk(sim.states("chronic_kidney_disease"), {1.0, 1.8}); };
  const cw::RiskEffect effect(
      "kidney",
      {cw::transition(cw::Stroke::susceptible, cw::Stroke::acute), cw::transition(cw::Stroke::post, cw::Stroke::acute)},
      sim, risk());
  while (sim.elapsed() < 5_years) {
    effect.apply(sim, risk());  // a new case's risk rises at the next step
    sim.set_groups(sim.ids(), sim.states("chronic_kidney_disease"));
    sim.step(0.25_years);
  }
  const cw::Results results = sim.results();
  for (const char* group : {"without", "with"}) {
    const double strokes = results.total(cw::Measure::transitions, {.to_state = "acute", .group = group});
    fmt::print("{:.1f} strokes per 1,000 person-years {} kidney disease\n",
               1000 * strokes / results.total(cw::Measure::person_time, {.group = group}), group);
  }
}
