// A Catch2 test of a model of your own. Its rates are made up.
#include <causeway/analysis/testing.hpp>
#include <causeway/simulation/simulation.hpp>
#include <causeway/solver/expect.hpp>

#if __has_include(<catch2/catch_test_macros.hpp>)
#include <catch2/catch_test_macros.hpp>
#else
#include <catch2/catch.hpp>
#endif

namespace cw = causeway;
using namespace cw::literals;

enum class Flu : std::uint8_t { well, ill };

TEST_CASE("The flu model runs as expected") {
  using enum Flu;
  const cw::Model model{"flu", cw::state<well>("well"), cw::state<ill>("ill").excess_mortality(0.1),
                        cw::at_rate<well, ill>(0.2), cw::after<ill, well>(10_days)};
  const std::vector<cw::Cause> causes{{.facts = {.name = "flu"}, .models = {model}}};
  const cw::Demography people{.mortality = 0.01, .population = cw::Table("people", {{.ages{20, 60}, .value = 1}})};
  const cw::Options options{.simulants = 100'000, .seed = 1};

  cw::Simulation sim(options, people, causes);
  sim.step(5_years);
  CHECK(cw::check_agreement(sim.results(), cw::expect(options, people, causes, 5_years)));
}
