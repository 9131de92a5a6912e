#include <causeway/simulation/simulation.hpp>

int main() {
  const causeway::Table people("people", {{.ages{20, 60}, .value = 1}});
  causeway::Simulation sim({.simulants = 100}, {.population = people}, {});
  sim.step(causeway::years(2));
  return sim.results().total(causeway::Measure::person_time) == 200 ? 0 : 1;
}
