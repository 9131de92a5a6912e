#include <causeway/causeway.hpp>

namespace cw = causeway;
using namespace cw::literals;

int main() {
  const cw::Inputs data = cw::example_inputs();  // made up; <causeway/reading/read_inputs.hpp> reads your own
  cw::Simulation sim({.simulants = 1'000'000, .seed = 1}, cw::demography(data),
                     {cw::ischemic_stroke(data), cw::cervical_cancer(data)});
  while (sim.elapsed() < 20_years) {
    sim.step(1_years);  // any step length gives the same events
    fmt::print("{:.0f}: {} living after a stroke\n", sim.year(), sim.count(cw::Stroke::post));
  }
  fmt::print("{} stroke deaths\n", cw::burden(sim.results(), "ischemic_stroke").deaths);
}
