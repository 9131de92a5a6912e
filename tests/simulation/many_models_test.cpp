// Rows are read sixteen models at a time, and their weights sixty-four at a time.
#include <support/runs.hpp>

namespace many_models_test {

using namespace support;
using namespace cw::literals;
using enum cw::Measure;

std::string name(int model) { return "m" + std::to_string(model); }

TEST_CASE("Two weights combine wherever their models stand among many") {
  for (const auto& [first, second] : {std::pair{0, 15}, {3, 16}, {17, 18}, {20, 69}}) {
    std::vector<cw::Cause> causes;
    for (int model = 0; model <= second; ++model) {
      const double weight = model == first ? 0.3 : model == second ? 0.2 : 0;
      causes.push_back(illness(0.0, 0.0, 1.0, weight, name(model)));
    }
    const cw::Results results = simulate({.simulants = 100}, cohort(0.5), causes, 1_years);
    CHECK_THAT(results.total(ylds), near(0.44 * results.total(person_time), 1e-9));
  }
}

TEST_CASE("Stays that end in one minute all end wherever their models stand among many") {
  for (const auto& [first, second] : {std::pair{0, 15}, {3, 19}, {17, 18}, {20, 39}}) {
    std::vector<cw::Cause> causes;
    for (int model = 0; model < 40; ++model) {
      const cw::Duration stay = model == first || model == second ? 10_days : cw::days(11 + model);
      causes.push_back({{name(model)},
                        0.0,
                        {cw::Model{name(model), cw::state<Illness::well>("well"), cw::state<Illness::ill>("ill"),
                                   cw::after<Illness::well, Illness::ill>(stay)}}});
    }
    cw::Simulation simulation({.simulants = 3, .record_events = true, .fresh = true}, cohort(), causes);
    simulation.step(10.5_days);
    CHECK(simulation.events().size() == 6);
    simulation.step(50_days);
    CHECK(simulation.events().size() == std::size_t{3} * 38);
  }
}

}  // namespace many_models_test
