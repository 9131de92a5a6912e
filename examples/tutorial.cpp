// The tutorial in C++: from an illness in three states to a decision with uncertainty. All numbers are made up.
#include <causeway/causeway.hpp>
#include <causeway/reporting/summary.hpp>
#include <causeway/study/run_study.hpp>

namespace cw = causeway;
using namespace cw::literals;

enum class Illness : std::uint8_t { well, mild, severe };
using enum Illness;

void run_the_model() {
  const cw::Model model{
      "illness",
      cw::state<well>("well"),
      cw::state<mild>("mild"),
      cw::state<severe>("severe").excess_mortality(0.25),
      cw::at_rate<well, mild>(0.03),
      cw::at_rate<mild, severe>(0.1),
  };
  const cw::Cause illness{.facts = {.name = "illness"}, .models = {model}};
  const cw::Demography people{.mortality = 0.02};
  const cw::Options cohort{.simulants = 1'000'000, .ages = cw::Interval{50, 50}};

  const cw::Burden expected = cw::burden(cw::expect(cohort, people, {illness}, 40_years), "illness");
  fmt::print("Expected: {:.0f} cases and {:.0f} deaths\n", expected.cases, expected.deaths);

  cw::Simulation sim(cohort, people, {illness});
  while (sim.elapsed() < 40_years) {
    sim.step(10_years);
    fmt::print("{:.0f}: {} alive, {} severely ill\n", sim.year(), sim.living(), sim.count(severe));
  }
  const cw::Burden simulated = cw::burden(sim.results(), "illness");
  fmt::print("Simulated: {:.0f} cases and {:.0f} deaths\n", simulated.cases, simulated.deaths);
}

cw::Design design(const cw::Inputs& in) {
  const cw::Model model{
      "illness",
      cw::state<well>("well"),
      cw::state<mild>("mild").utility(0.85).cost(500),
      cw::state<severe>("severe").excess_mortality(0.25).utility(0.5).cost(in.at("care")),
      cw::at_rate<well, mild>(0.03),
      cw::at_rate<mild, severe>(in.at("progression")),
  };
  const cw::Scenario drug{.name = "drug",
                          .scales = {cw::scaled(cw::transition(mild, severe), in.at("hazard_ratio"))},
                          .values = {cw::cost(mild, 4000, "drug")}};
  return {.causes = {{.facts = {.name = "illness"}, .models = {model}}},
          .demography = cw::Demography{.mortality = 0.02},
          .scenarios = {drug}};
}

void decide() {
  cw::Inputs inputs;
  inputs.set("progression", 0.1);
  inputs.set("hazard_ratio", 0.6);
  inputs.set("care", 8000);
  cw::StudyPlan plan{.options = {.simulants = 1'000'000, .ages = cw::Interval{50, 50}, .discount = cw::Discount{0.03}},
                     .length = 40_years,
                     .expected = true,
                     .threshold = 30'000};
  fmt::print("{}", cw::summary(cw::run_study(inputs, design, plan).decision.value()));

  plan.uncertain = {cw::uncertain::gamma("progression", {.shape = 40, .rate = 400}),
                    cw::uncertain::lognormal("hazard_ratio", {0.6, 0.45, 0.8}),
                    cw::uncertain::gamma("care", {8000, 5000, 12000})};
  plan.draws = 1000;
  plan.totals_only = true;
  plan.one_way = true;
  const cw::Study study = cw::run_study(inputs, design, plan);
  fmt::print("{}", cw::summary(study.decision.value()));
}

int main() {
  run_the_model();
  decide();
}
